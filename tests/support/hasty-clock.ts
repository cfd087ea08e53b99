import { systemClock } from '../../engine/effects.ts';

/** A clock that runs a hundred times too fast, so that retries take no time. */
export function hastyClock() {
  const start = Date.now();
  return {
    now: () => start + (Date.now() - start) * 100,
    after: (ms, callback) => systemClock.after(ms / 100, callback),
  };
}
