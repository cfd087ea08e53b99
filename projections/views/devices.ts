// The engine looks at a device only while its view is observed.
import type { ExportStatus } from '../../events/exports.ts';
import { defineSignal, defineView, type Signal, type View } from '../define.ts';

export interface DeviceState {
  /** A job can start when it is `ready`, or `locked` and a passphrase is given. */
  readonly state: 'waiting' | 'ready' | 'locked' | 'missing' | 'error';
  readonly status: ExportStatus | null;
  /** What was found and what to do. */
  readonly message: string;
  /** It is `waiting` because a job is using it. */
  readonly busy: boolean;
}

export type DeviceName = 'drive' | 'printer';

const unknown = (name: DeviceName): Signal<DeviceState> =>
  defineSignal<DeviceState>({ state: 'waiting', status: null, message: `Looking for a ${name}…`, busy: false });

export const foundDevices: Readonly<Record<DeviceName, Signal<DeviceState>>> = {
  drive: unknown('drive'),
  printer: unknown('printer'),
};

const deviceView = (name: DeviceName, about: string): View<DeviceState, Record<string, never>> => ({
  ...defineView({ name, about, select: (read): DeviceState => read.signal(foundDevices[name]) }),
  pending: ({ state, busy }: DeviceState) => state === 'waiting' && !busy,
});

export const drive = deviceView('drive', 'Whether an encrypted drive is ready for an export');
export const printer = deviceView('printer', 'Whether a printer is ready');
