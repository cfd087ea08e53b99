// When to sync: at intervals, sooner and sooner again after a failure, and on demand.
import type { Problem } from '../../events/problems.ts';
import { roundRunning } from '../../projections/state/session.ts';
import type { Context } from '../context.ts';
import { toProblem } from '../errors.ts';
import type { Job } from '../jobs/job.ts';
import { retryDelayMs } from '../limits.ts';
import type { Connection } from '../server/sign-in.ts';
import { runRound } from './round.ts';

type Waiter = (outcome: Problem | null) => void;

export class Rounds {
  readonly #context: Context;
  readonly #onDue: () => void;
  #due = false;
  #failures = 0;
  #waiters: Waiter[] = [];
  #cancelTimer: (() => void) | undefined;

  constructor(context: Context, onDue: () => void) {
    this.#context = context;
    this.#onDue = onDue;
  }

  /** Resolves to why a round that leaves after this call failed, or null. */
  request(): Promise<Problem | null> {
    const outcome = new Promise<Problem | null>((resolve) => this.#waiters.push(resolve));
    this.#becomeDue();
    return outcome;
  }

  /** The next poll comes after the usual interval, unless a round is requested first. */
  start(): void {
    this.#failures = 0;
    this.#schedule(this.#context.config.pollSeconds * 1000);
  }

  /** Probes a network that another request found dead. */
  probeSoon(): void {
    if (this.#failures === 0 && !this.#due) this.#schedule(retryDelayMs(1));
  }

  stop(cause: Problem): void {
    this.#cancelTimer?.();
    this.#due = false;
    for (const resolve of this.#waiters.splice(0)) resolve(cause);
  }

  /** The round to run, if one is due. Its fixed key keeps two from overlapping. */
  job(connection: Connection): Job | null {
    if (!this.#due) return null;
    return { keys: ['round'], run: ({ signal }) => this.#run(connection, signal) };
  }

  async #run(connection: Connection, signal: AbortSignal): Promise<void> {
    const { store, config } = this.#context;
    const waiters = this.#waiters.splice(0);
    this.#due = false;
    this.#cancelTimer?.();
    store.set(roundRunning, true);
    let outcome: Problem | null = null;
    try {
      outcome = await runRound(this.#context, connection, signal);
    } catch (error) {
      outcome = toProblem(error);
      throw error;
    } finally {
      if (!signal.aborted) {
        this.#failures = outcome ? this.#failures + 1 : 0;
        this.#schedule(outcome ? retryDelayMs(this.#failures + 1) : config.pollSeconds * 1000);
      }
      store.set(roundRunning, false);
      for (const resolve of waiters) resolve(outcome);
    }
  }

  #schedule(ms: number): void {
    this.#cancelTimer?.();
    this.#cancelTimer = this.#context.clock.after(ms, () => this.#becomeDue());
  }

  #becomeDue(): void {
    this.#due = true;
    this.#onDue();
  }
}
