// The entry point of the engine's thread. Its own port carries only the start and the end; the API has another.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { expose } from 'comlink';
import { type Result, toResult } from '../errors.ts';
import { type OpenProfile, openProfile } from '../open.ts';
import { profilePaths } from '../profile/paths.ts';
import { endpointOf } from './link.ts';
import { type Listener, listen } from './listen.ts';
import { portLink } from './port-link.ts';
import { serve } from './serve.ts';

export interface WorkerData {
  readonly profile: string;
  readonly passphrases: readonly string[];
  readonly port: MessagePort;
}

export interface WorkerControl {
  start(): Promise<Result<void>>;
  /** With `linger`, commands that have attached from other processes finish first. */
  stop(linger: boolean): Promise<void>;
}

const { port, ...options } = workerData as WorkerData;
let opened: OpenProfile | undefined;
let listener: Listener | undefined;
let stopping: Promise<void> | undefined;

const control: WorkerControl = {
  start: () =>
    toResult(async () => {
      opened = await openProfile(options);
      listener = await listen(opened.engine, profilePaths(options.profile).socket);
      serve(opened.engine, portLink(port));
    }),
  async stop(linger) {
    if (linger) await listener?.unused();
    stopping ??= Promise.resolve(listener?.close()).then(() => opened?.close());
    await stopping;
  },
};

expose(control, endpointOf(portLink(parentPort as MessagePort)));
