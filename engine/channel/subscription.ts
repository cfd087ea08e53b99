import type { Observable, Subscription as Observing } from 'rxjs';
import { TipdeskError } from '../errors.ts';
import type { Snapshot, Update, Window } from './api.ts';
import { diffLists } from './list-changes.ts';

type Key = ((row: never) => string) | undefined;

export function snapshotOf(value: unknown, key: Key, window: Window | null | undefined): Snapshot {
  if (!key) return { value };
  const rows = value as readonly unknown[];
  const offset = window?.offset ?? 0;
  return { value: window ? rows.slice(offset, offset + window.limit) : rows, total: rows.length, offset };
}

/** One subscriber's place in one view: the value that it has, and the value that there is. */
export class Subscription {
  readonly #key: Key;
  readonly #observing: Observing;
  #window: Window | null | undefined;
  #latest: unknown;
  #sent: Snapshot;
  #failure: { error: unknown } | undefined;
  #waiting: { resolve(update: Update | null): void; reject(error: unknown): void } | undefined;

  constructor(values: Observable<unknown>, key: Key, window: Window | undefined) {
    this.#key = key;
    this.#window = window;
    this.#observing = values.subscribe({
      next: (value) => {
        this.#latest = value;
        this.#answer();
      },
      error: (error: unknown) => {
        this.#failure = { error };
        this.#answer();
      },
    });
    if (this.#failure) throw this.#failure.error;
    this.#sent = snapshotOf(this.#latest, key, window);
  }

  get snapshot(): Snapshot {
    return this.#sent;
  }

  next(): Promise<Update | null> {
    if (this.#waiting) throw new TipdeskError('invalid', 'This subscription already has a call of next waiting.');
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      this.#answer();
    });
  }

  setWindow(window: Window | null): void {
    this.#window = window;
    this.#answer();
  }

  end(): void {
    this.#observing.unsubscribe();
    this.#waiting?.resolve(null);
  }

  #answer(): void {
    const waiting = this.#waiting;
    if (!waiting) return;
    if (this.#failure) waiting.reject(this.#failure.error);
    else {
      const update = this.#update();
      if (!update) return;
      waiting.resolve(update);
    }
    this.#waiting = undefined;
  }

  #update(): Update | null {
    const before = this.#sent;
    this.#sent = snapshotOf(this.#latest, this.#key, this.#window);
    const { value, total = 0, offset = 0 } = this.#sent;
    if (!this.#key) return value === before.value ? null : { value };
    const changes = diffLists(before.value as never[], value as never[], this.#key);
    return changes.length > 0 || total !== before.total || offset !== before.offset ? { changes, total, offset } : null;
  }
}
