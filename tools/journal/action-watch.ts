// Invariant 1, as far as a journal shows it: the outbox drains. Tries that fail are ordinary on Tor, so only an action
// that is still unsettled where the journal ends can be an anomaly.
import { limits } from '../../engine/limits.ts';
import type { Entry } from '../../events/index.ts';
import { views } from '../../projections/registry.ts';
import type { Store } from '../../projections/runtime/store.ts';
import { actions } from '../../projections/state/actions.ts';
import { account } from '../../projections/state/session.ts';
import { cause } from './describe.ts';
import type { Finding } from './invariants.ts';

/** Errors that the server answered with, or failures of any kind while rounds were getting through. */
const LOOPING_REFUSALS = 3;
const LOOPING_FAILURES = 8;
/** Rounds that finished while an action was due and nothing came of it, and the time that they must span. */
const STUCK_ROUNDS = 3;
const STUCK_MS = 2 * limits.longestRetryMs;

interface History {
  readonly source: string;
  readonly failures: Entry<'ActionFailed'>[];
  passedOver: Entry<'SyncFinished'>[];
}

export class ActionWatch {
  readonly #histories = new Map<string, History>();
  #lastRound = 0;

  #historyOf(source: string, action: string): History {
    const history = this.#histories.get(action) ?? { source, failures: [], passedOver: [] };
    this.#histories.set(action, history);
    return history;
  }

  /** `store` stands just before the event. */
  see(entry: Entry, store: Store): void {
    if (entry.type === 'ActionFailed') this.#historyOf(entry.source, entry.action).failures.push(entry);
    if (entry.type === 'ActionAttempted') this.#historyOf(entry.source, entry.action).passedOver = [];
    if (entry.type !== 'SyncFinished') return;
    this.#lastRound = entry.position;
    for (const { id, source, owner, wait } of store.view(views['action-queue'])) {
      const due = owner === store.state(account).journalist && (wait?.until ?? 0) <= entry.at;
      if (due) this.#historyOf(source, id).passedOver.push(entry);
    }
  }

  anomalies(store: Store): Finding[] {
    return store.view(views.outbox).flatMap(({ id, source, kind, state, tries, lastError, position }): Finding[] => {
      const { failures, passedOver } = this.#historyOf(source, id);
      const found = (anomaly: string, message: string): Finding[] => [
        { kind: anomaly, position, source, id, message: `This ${kind} action ${message}` },
      ];
      if (state === 'needs-confirmation') return [];
      const last = lastError ? cause(lastError) : '';
      if (state === 'failed')
        return found('failed-action', `failed for good at try ${tries} (${last}), and waits for the journalist.`);
      const refusals = failures.filter(({ status, code }) => status !== null && code !== 'sign-in-needed').length;
      const besideRounds = failures.filter((failure) => failure.position < this.#lastRound).length;
      if (refusals >= LOOPING_REFUSALS || besideRounds >= LOOPING_FAILURES) {
        return found(
          'looping-action',
          `has failed ${failures.length} times, last with ${last}, and is still being tried.`,
        );
      }
      const waitedMs = (passedOver.at(-1)?.at ?? 0) - (passedOver[0]?.at ?? 0);
      if (passedOver.length < STUCK_ROUNDS || waitedMs < STUCK_MS) return [];
      return found('stuck-action', `is due, but stayed ${state} while ${passedOver.length} rounds finished.`);
    });
  }

  /** Replies whose answer was lost. Nothing is wrong with them, but a journalist may have noticed. */
  notes(store: Store): Finding[] {
    return [...this.#histories].flatMap(([id, { source, failures }]): Finding[] => {
      const lost = failures.find(({ doubt, item }) => doubt && item !== null);
      const { open, sent } = store.source(actions, source);
      const stored = sent.get(id);
      if (!lost || !(stored || open.has(id))) return [];
      const since = stored
        ? `Event ${stored.storedAt} shows it stored, with counter ${stored.counter}.`
        : 'Whether it arrived is not known yet.';
      const message = `A try to send this reply got no usable answer (${cause(lost)}). ${since}`;
      return [{ kind: 'lost-answer', position: lost.position, source, id, message }];
    });
  }
}
