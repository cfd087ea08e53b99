// Removes old events that later ones have superseded: at most once a day, at the start or after a round.

import type { Entry } from '../../events/index.ts';
import { SupersededRows } from '../../projections/rules/superseded.ts';
import { retention } from '../../projections/state/retention.ts';
import type { Context } from '../context.ts';
import { wait } from '../effects.ts';
import { limits } from '../limits.ts';

const DAY_MS = 24 * 3_600_000;

/** The whole journal, with a pause for other work after each piece. */
async function* slowly({ journal, clock }: Context): AsyncIterable<Entry> {
  let count = 0;
  for (const entry of journal.read()) {
    yield entry;
    if (++count % limits.retentionRowsAtOnce === 0) await wait(clock, 0);
  }
}

/** The last old row before the first recent one. A row dated in the future, by a wrong clock, decides nothing. */
async function lastOldPosition(context: Context, cutoff: number, now: number): Promise<number> {
  let position = 0;
  for await (const { at, position: each } of slowly(context)) {
    if (at < cutoff) position = each;
    else if (at <= now) break;
  }
  return position;
}

export class Retention {
  readonly #context: Context;
  readonly #onFault: (error: unknown) => void;
  #running: Promise<void> | null = null;

  constructor(context: Context, onFault: (error: unknown) => void) {
    this.#context = context;
    this.#onFault = onFault;
    context.recorder.recorded.subscribe((entries) => {
      if (entries.at(-1)?.type === 'SyncFinished') this.#startIfDue();
    });
    this.#startIfDue();
  }

  /** A short command would otherwise always end before it had finished. */
  async finish(): Promise<void> {
    await this.#running;
  }

  #startIfDue(): void {
    const { store, journal, clock, config } = this.#context;
    const now = clock.now();
    const cutoff = now - config.retentionDays * DAY_MS;
    const { appliedAt } = store.state(retention);
    if (this.#running || journal.oldestAt >= cutoff || (appliedAt !== null && Math.abs(now - appliedAt) < DAY_MS))
      return;
    this.#running = this.#run(cutoff, now)
      .catch(this.#onFault)
      .then(() => {
        this.#running = null;
      });
  }

  async #run(cutoff: number, now: number): Promise<void> {
    const rows = new SupersededRows(await lastOldPosition(this.#context, cutoff, now));
    for await (const entry of slowly(this.#context)) rows.add(entry);
    const positions = rows.positions();
    this.#context.recorder.record([{ type: 'RetentionApplied', removed: positions.length }], positions);
  }
}
