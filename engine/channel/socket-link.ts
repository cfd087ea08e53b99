// The profile's Unix socket. A frame is a 32-bit length and that many bytes of msgpack.
import { closeSync, openSync } from 'node:fs';
import type { Socket } from 'node:net';
import { basename, dirname } from 'node:path';
import { pack, unpack } from '../msgpack.ts';
import type { Link } from './link.ts';

const LENGTH_BYTES = 4;
const MAX_SOCKET_PATH_BYTES = 100;

/** A socket's address must be short. A deep folder is reached through a descriptor, held until the release. */
export function socketAddress(path: string): [address: string, release: () => void] {
  if (Buffer.byteLength(path) <= MAX_SOCKET_PATH_BYTES) return [path, () => {}];
  const directory = openSync(dirname(path), 'r');
  return [`/proc/self/fd/${directory}/${basename(path)}`, () => closeSync(directory)];
}

/** A frame that is malformed or longer than `maxFrameBytes` ends this link and nothing else. */
export function socketLink(socket: Socket, maxFrameBytes = Number.POSITIVE_INFINITY): Link {
  socket.on('error', () => socket.destroy());
  return {
    send(message) {
      const body = pack(message);
      const length = Buffer.allocUnsafe(LENGTH_BYTES);
      length.writeUInt32BE(body.length);
      if (socket.writable) socket.write(Buffer.concat([length, body]));
    },
    onMessage(listener) {
      let chunks: Buffer[] = [];
      let [buffered, needed] = [0, LENGTH_BYTES];
      socket.on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        buffered += chunk.length;
        if (buffered < needed) return;
        let rest = Buffer.concat(chunks);
        for (;;) {
          needed = LENGTH_BYTES + (rest.length < LENGTH_BYTES ? 0 : rest.readUInt32BE());
          if (needed > maxFrameBytes) return void socket.destroy();
          if (rest.length < needed) break;
          let message: unknown;
          try {
            message = unpack(rest.subarray(LENGTH_BYTES, needed));
          } catch {
            return void socket.destroy();
          }
          rest = rest.subarray(needed);
          listener(message);
        }
        [chunks, buffered] = [[rest], rest.length];
      });
    },
    onClose: (listener) => socket.once('close', listener),
    close: () => socket.destroySoon(),
  };
}
