// Lets other processes attach. The socket lies in the profile's folder, which only its owner can enter.
import { once } from 'node:events';
import { chmodSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { BehaviorSubject, filter, firstValueFrom } from 'rxjs';
import { limits } from '../limits.ts';
import { type Served, serve } from './serve.ts';
import { socketAddress, socketLink } from './socket-link.ts';

export interface Listener {
  /** Resolves when no attached command would be cut off by closing. */
  unused(): Promise<void>;
  close(): Promise<void>;
}

/** Only whoever holds the profile's lock may call this, since it replaces any socket that a crash left behind. */
export async function listen(engine: Served, path: string): Promise<Listener> {
  const sockets = new Set<Socket>();
  const guests = new BehaviorSubject<readonly Socket[]>([]);
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.once('close', () => {
      sockets.delete(socket);
      guests.next(guests.value.filter((guest) => guest !== socket));
    });
    serve(engine, socketLink(socket, limits.requestFrameBytes), (resident) => {
      if (!resident) guests.next([...guests.value, socket]);
    });
  });
  chmodSync(dirname(path), 0o700);
  rmSync(path, { force: true });
  const [address, release] = socketAddress(path);
  await once(server.listen(address), 'listening');
  chmodSync(path, 0o600);
  return {
    unused: async () => void (await firstValueFrom(guests.pipe(filter(({ length }) => length === 0)))),
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets) socket.destroy();
      await closed;
      release();
    },
  };
}
