// The event log. An append is one durable transaction, rows are never updated, and an erasure event removes its
// subject's rows in the transaction that records it.
import { createSecretKey, type KeyObject } from 'node:crypto';
import type { Statement } from 'better-sqlite3';
import type { Entry, Event } from '../../events/index.ts';
import { erasedBy, type Subject, withoutErased } from '../../events/subjects.ts';
import { NONCE_BYTES } from '../crypto/seal.ts';
import type { Random } from '../effects.ts';
import { type Database, queriesOn } from './database.ts';
import { sealEntry, unsealEntry } from './payload.ts';
import { SubjectIndex } from './subject-index.ts';

const ROWS_PER_READ = 2000;

export class Journal {
  readonly #database: Database;
  readonly #key: KeyObject;
  readonly #random: Random;
  readonly #index = new SubjectIndex();
  readonly #insert: Statement<[number, Buffer]>;
  readonly #delete: Statement<[number]>;
  readonly #select: Statement<[number, number], [number, Buffer]>;
  readonly #write: (entries: readonly Entry[], removals: readonly number[]) => void;
  #position = 0;
  #oldestAt = Number.POSITIVE_INFINITY;
  /** Removed rows may still be in the WAL. True at first, since the last engine may have died before scrubbing it. */
  #unscrubbed = true;

  constructor(database: Database, key: Uint8Array, random: Random) {
    this.#database = database;
    this.#key = createSecretKey(key);
    this.#random = random;
    // Compiled once: the values here only stand for the statements' parameters.
    const db = queriesOn(database);
    const insert = db.insertInto('events').values({ position: 0, payload: Buffer.alloc(0) });
    const select = db.selectFrom('events').select(['position', 'payload']).where('position', '>', 0);
    this.#insert = database.prepare(insert.compile().sql);
    this.#delete = database.prepare(db.deleteFrom('events').where('position', '=', 0).compile().sql);
    this.#select = database.prepare<[number, number], [number, Buffer]>(
      select.orderBy('position').limit(0).compile().sql,
    );
    this.#select.raw();
    this.#write = database.transaction((entries: readonly Entry[], removals: readonly number[]) => {
      const nonces = this.#random(NONCE_BYTES * entries.length);
      for (const [i, entry] of entries.entries()) {
        const nonce = nonces.subarray(i * NONCE_BYTES, (i + 1) * NONCE_BYTES);
        this.#insert.run(entry.position, sealEntry(this.#key, nonce, entry));
      }
      for (const position of removals) this.#delete.run(position);
    });
  }

  /** No event is dated earlier. */
  get oldestAt(): number {
    return this.#oldestAt;
  }

  /** Every event after a position, in order. No statement stays open between two of them. */
  *read(after = 0): Generator<Entry> {
    for (let last = after, more = true; more; ) {
      const rows = this.#select.all(last, ROWS_PER_READ);
      more = rows.length === ROWS_PER_READ;
      for (const [position, payload] of rows) {
        last = position;
        yield unsealEntry(this.#key, position, payload);
      }
    }
  }

  /** Reads the journal for the first time. It must run to its end before anything is appended. */
  *load(): Generator<Entry> {
    for (const entry of this.read()) {
      this.#index.add(entry);
      this.#position = entry.position;
      this.#oldestAt = Math.min(this.#oldestAt, entry.at);
      yield entry;
    }
    this.#scrub();
  }

  /** All of the events are durable when this returns, or none was written. The `superseded` rows go with it. */
  append(events: readonly Event[], at: number, superseded: readonly number[] = []): Entry[] {
    const entries: Entry[] = [];
    const erased: Subject[] = [];
    for (const [i, event] of events.entries()) {
      entries.push({ ...event, position: this.#position + 1 + i, at });
      const subject = erasedBy(event);
      if (subject) erased.push(subject);
    }
    const kept = erased.length === 0 ? entries : withoutErased(entries);
    this.#write(kept, erased.flatMap((subject) => this.#index.positions(subject)).concat(superseded));
    this.#position += entries.length;
    for (const subject of erased) this.#index.forget(subject);
    for (const entry of kept) this.#index.add(entry);
    this.#unscrubbed ||= erased.length + superseded.length > 0;
    this.#oldestAt = Math.min(this.#oldestAt, at);
    this.#scrub();
    return kept;
  }

  /** `secure_delete` has zeroed the rows' pages; this moves the zeroes into the database and empties the WAL. */
  #scrub(): void {
    if (!this.#unscrubbed) return;
    try {
      const [result] = this.#database.pragma('wal_checkpoint(TRUNCATE)') as { busy: number }[];
      this.#unscrubbed = result?.busy === 1;
    } catch {
      // The transaction stands, so the append has not failed. The next one tries again.
    }
  }
}
