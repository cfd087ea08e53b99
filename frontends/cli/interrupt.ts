// Ctrl-C and its kin end a command in good order: a sign-in is revoked, and what was temporary is removed.
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const cleanUps: (() => unknown)[] = [];
let interrupted = false;

/** True once a signal is ending the process, when the errors that its clean-up causes are no news. */
export const isInterrupted = (): boolean => interrupted;

async function interrupt(signal: (typeof SIGNALS)[number]): Promise<void> {
  // A second signal ends the process at once.
  for (const each of SIGNALS) process.off(each, interrupt);
  interrupted = true;
  for (const cleanUp of cleanUps.toReversed())
    await Promise.resolve()
      .then(cleanUp)
      .catch(() => {});
  process.exit(128 + constants.signals[signal]);
}

/** Runs `cleanUp` if a signal ends the process while `work` runs. The last one registered runs first. */
export async function onInterrupt<Value>(cleanUp: () => unknown, work: () => Promise<Value>): Promise<Value> {
  if (cleanUps.push(cleanUp) === 1) for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work();
  } finally {
    cleanUps.splice(cleanUps.indexOf(cleanUp), 1);
    if (cleanUps.length === 0) for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
