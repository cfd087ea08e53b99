// Reaches a profile's engine: attaches to the one that is running, or starts one in a worker thread.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createConnection } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import { TipdeskError, toError, unwrap } from '../errors.ts';
import type { Settings } from '../profile/config.ts';
import { profilePaths } from '../profile/paths.ts';
import { type Client, type Connected, createClient } from './client.ts';
import { endpointOf, type Link } from './link.ts';
import { portLink } from './port-link.ts';
import { socketAddress, socketLink } from './socket-link.ts';
import type { WorkerControl, WorkerData } from './worker.ts';

export interface ConnectOptions {
  readonly profile: string;
  /** For keys that are protected by one. Not needed to attach. */
  readonly passphrases?: readonly string[];
  /** Laid over the profile's own. They need an engine that this call starts, so a running one is refused. */
  readonly settings?: Settings;
  /** The caller connects again when `closed` resolves, so another process's engine need not wait for it. */
  readonly resident?: boolean;
}

export type { Connected };

/** Long enough for another process's engine to finish starting or signing out. */
const BUSY_WAIT_MS = 60_000;
const BUSY_POLL_MS = 50;

/** A new link to the profile's running engine. Rejects if there is none. */
export async function openLink(profile: string): Promise<Link> {
  const [address, release] = socketAddress(profilePaths(profile).socket);
  const socket = createConnection(address);
  await once(socket, 'connect').finally(release);
  return socketLink(socket);
}

/** Null if no engine answers on the profile's socket. */
export const attach = ({ profile, resident = false }: ConnectOptions): Promise<Client | null> =>
  openLink(profile)
    .then((link) => createClient(link, { resident }))
    .catch(() => null);

async function start({ profile, passphrases = [], settings = {} }: ConnectOptions): Promise<Connected> {
  const { port1, port2 } = new MessageChannel();
  const workerData: WorkerData = { profile, passphrases, settings, port: port2 };
  const script = createRequire(import.meta.url).resolve('#engine-worker');
  const worker = new Worker(script, { workerData, transferList: [port2], execArgv: [] });
  const control = wrap<WorkerControl>(endpointOf(portLink(worker)));
  const died = new Promise<TipdeskError>((resolve) => {
    worker.once('error', (error) => resolve(toError(error)));
    worker.once('exit', () => resolve(new TipdeskError('disconnected', 'The engine has stopped.')));
  });
  const close = async ({ now = false } = {}): Promise<void> => {
    await Promise.race([control.stop(!now), died]);
    await worker.terminate();
    port1.close();
  };
  try {
    unwrap(await Promise.race([control.start(), died.then((problem) => ({ problem }))]));
    return { ...(await createClient(portLink(port1))), close };
  } catch (error) {
    await close({ now: true });
    throw error;
  }
}

export async function connect(options: ConnectOptions): Promise<Connected> {
  const deadline = performance.now() + BUSY_WAIT_MS;
  for (let polls = 0; ; polls++) {
    const attached = await attach(options);
    const flags = Object.keys(options.settings ?? {});
    if (attached && flags.length > 0) {
      await attached.close();
      throw new TipdeskError(
        'refused',
        `Tipdesk is already running on this profile, so ${flags.join(' and ')} cannot be set for this command. ` +
          'Nothing was done. Close the running Tipdesk first, or leave out --set and --no-qubes.',
      );
    }
    if (attached) return attached;
    try {
      // Starting a thread costs far more than knocking on the socket.
      if (polls % 10 === 0) return await start(options);
    } catch (error) {
      if (toError(error).code !== 'profile-busy' || performance.now() > deadline) throw error;
    }
    await sleep(BUSY_POLL_MS);
  }
}
