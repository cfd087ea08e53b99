// Who is using the drive and the printer. Jobs for one device take turns, and one poller looks at the devices whose
// views are observed: one check at a time, and never at a device that a job is using or waiting for.
import { type DeviceName, type DeviceState, drive, foundDevices, printer } from '../../projections/views/devices.ts';
import type { Context } from '../context.ts';
import { limits } from '../limits.ts';
import { type Destination, reportOf } from './destination.ts';
import { deviceStateOf } from './statuses.ts';

const BUSY: DeviceState = { state: 'waiting', status: null, message: 'Waiting for another job to end…', busy: true };

interface Device {
  readonly name: DeviceName;
  observed: boolean;
  jobs: number;
  /** Resolves when the last check or job that asked for it has ended. */
  free: Promise<unknown>;
}

export class Devices {
  readonly #context: Context;
  readonly #devices: Readonly<Record<DeviceName, Device>>;
  readonly #closing = new AbortController();
  #polling: Promise<void> | null = null;
  #cancelPoll: (() => void) | undefined;

  constructor(context: Context) {
    this.#context = context;
    const device = (name: DeviceName): Device => ({ name, observed: false, jobs: 0, free: Promise.resolve() });
    this.#devices = { drive: device('drive'), printer: device('printer') };
    context.store.observed.subscribe(({ view, observed }) => {
      if (view !== drive && view !== printer) return;
      const changed = this.#devices[view.name as DeviceName];
      changed.observed = observed;
      this.#reset(changed);
    });
  }

  /** Runs a job when it is its turn, unless it has been stopped by then. */
  async use<Value>(name: DeviceName, signal: AbortSignal, work: (to: Destination) => Promise<Value>): Promise<Value> {
    const device = this.#devices[name];
    device.jobs++;
    this.#reset(device);
    try {
      return await this.#inTurn(device, signal, work);
    } finally {
      device.jobs--;
      this.#reset(device);
    }
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#cancelPoll?.();
    await this.#polling;
  }

  #inTurn<Value>(device: Device, signal: AbortSignal, work: (to: Destination) => Promise<Value>): Promise<Value> {
    const before = device.free;
    const turn = new Promise<void>((resolve, reject) => {
      const leave = (): void => reject(signal.reason);
      signal.addEventListener('abort', leave);
      void before.then(() => {
        signal.removeEventListener('abort', leave);
        resolve();
      });
    });
    const result = turn.then(async () => work((await this.#context.outlets.destinations())[device.name]));
    device.free = Promise.allSettled([before, result]).then(() => {});
    return result;
  }

  /** Forgets what was found, so that nobody is shown an old answer. */
  #reset({ name, jobs }: Device): void {
    this.#context.store.set(foundDevices[name], jobs > 0 ? BUSY : foundDevices[name].initial);
    this.#schedule();
  }

  #due(): Device[] {
    const all = this.#closing.signal.aborted ? [] : Object.values(this.#devices);
    return all.filter(({ observed, jobs }) => observed && jobs === 0);
  }

  #schedule(): void {
    const { store, clock } = this.#context;
    this.#cancelPoll?.();
    const due = this.#due();
    if (this.#polling || due.length === 0) return;
    const unknown = due.filter(({ name }) => store.signal(foundDevices[name]).state === 'waiting');
    this.#cancelPoll = clock.after(unknown.length > 0 ? 0 : limits.devicePollMs, () => {
      this.#polling = this.#poll(unknown.length > 0 ? unknown : due).finally(() => {
        this.#polling = null;
        this.#schedule();
      });
    });
  }

  async #poll(devices: readonly Device[]): Promise<void> {
    const { signal } = this.#closing;
    for (const device of devices) {
      if (!this.#due().includes(device)) continue;
      const found = await this.#inTurn(device, signal, (to) => to.check(signal)).catch(reportOf);
      if (this.#due().includes(device)) this.#context.store.set(foundDevices[device.name], deviceStateOf(found));
    }
  }
}
