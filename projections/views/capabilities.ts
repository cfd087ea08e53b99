import { defineSignal, defineView, type Signal } from '../define.ts';

export interface Capabilities {
  /** Whether `openInViewer` can work here. */
  readonly viewer: boolean;
}

export const foundCapabilities: Signal<Capabilities> = defineSignal<Capabilities>({ viewer: false });

export const capabilities = defineView({
  name: 'capabilities',
  about: 'What this computer can do, so that a frontend offers only that',
  select: (read): Capabilities => read.signal(foundCapabilities),
});
