// The entry point of the engine's thread. Its own port carries only the start and the end; the API has another.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { expose } from 'comlink';
import { type Result, toResult } from '../errors.ts';
import type { Settings } from '../profile/config.ts';
import { host } from './host.ts';
import { endpointOf } from './link.ts';
import { portLink } from './port-link.ts';

export interface WorkerData {
  readonly profile: string;
  readonly passphrases: readonly string[];
  readonly settings: Settings;
  readonly port: MessagePort;
}

export interface WorkerControl {
  start(): Promise<Result<void>>;
  /** With `linger`, commands that have attached from other processes finish first. */
  stop(linger: boolean): Promise<void>;
}

const { port, ...options } = workerData as WorkerData;
let stop: WorkerControl['stop'] | undefined;

const control: WorkerControl = {
  start: () =>
    toResult(async () => {
      stop = await host(options, portLink(port));
    }),
  stop: async (linger) => stop?.(linger),
};

expose(control, endpointOf(portLink(parentPort as MessagePort)));
