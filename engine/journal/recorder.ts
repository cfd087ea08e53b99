// The one way by which anything changes: events become durable, then the views show them.
// What arrives about something already erased is dropped here, so no caller can bring it back.
import { type Observable, Subject } from 'rxjs';
import type { Entry, Event } from '../../events/index.ts';
import { subjectOf } from '../../events/subjects.ts';
import type { Store } from '../../projections/runtime/store.ts';
import { actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';
import type { Clock } from '../effects.ts';
import { limits } from '../limits.ts';
import type { Journal } from './journal.ts';

interface Waiting {
  readonly events: () => readonly Event[];
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** These may name an item that is not known yet. */
const INTRODUCTIONS: ReadonlySet<Event['type']> = new Set(['ItemListed', 'ReplyQueued', 'CompositionSaved']);

export class Recorder {
  readonly #journal: Journal;
  readonly #store: Store;
  readonly #clock: Clock;
  readonly #recorded = new Subject<readonly Entry[]>();
  #waiting: Waiting[] = [];
  #cancelFlush: (() => void) | null = null;

  constructor(journal: Journal, store: Store, clock: Clock) {
    this.#journal = journal;
    this.#store = store;
    this.#clock = clock;
  }

  /** Each transaction, once it is durable and before the views have it. */
  get recorded(): Observable<readonly Entry[]> {
    return this.#recorded;
  }

  /** One transaction, which also removes the rows at the `superseded` positions. */
  record(events: readonly Event[], superseded: readonly number[] = []): void {
    const admitted = events.flatMap((event) => this.#admit(event));
    if (admitted.length === 0) return;
    const entries = this.#journal.append(admitted, this.#clock.now(), superseded);
    this.#recorded.next(entries);
    this.#store.apply(entries);
  }

  /** Shares a transaction with others. For what can be had again after a crash; `events` is asked at the last moment. */
  recordSoon(events: () => readonly Event[]): Promise<void> {
    this.#cancelFlush ??= this.#clock.after(limits.groupCommitMs, () => this.flush());
    return new Promise((resolve, reject) => this.#waiting.push({ events, resolve, reject }));
  }

  flush(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    this.#cancelFlush?.();
    this.#cancelFlush = null;
    try {
      this.record(waiting.flatMap(({ events }) => events()));
      for (const { resolve } of waiting) resolve();
    } catch (error) {
      for (const { reject } of waiting) reject(error);
    }
  }

  #admit(event: Event): Event[] {
    const { source, item } = subjectOf(event);
    if (source === undefined || event.type === 'LateAnswerDropped') return [event];
    const { erased, items } = this.#store.source(records, source);
    if (!erased) {
      if (item === undefined || items.has(item) || INTRODUCTIONS.has(event.type)) return [event];
      const { open, sent } = this.#store.source(actions, source);
      if (open.has(item) || sent.has(item)) return [event];
    }
    if (event.type === 'SourceErased' || event.type === 'ItemErased') return [];
    const about = 'action' in event || event.type === 'ReplyStored' ? 'action' : 'download';
    return [{ type: 'LateAnswerDropped', source, item: item ?? null, about }];
  }
}
