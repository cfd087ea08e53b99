// A round on API v2: read the index, then fetch the records whose versions differ, a batch at a time. Each batch is
// journalled as it lands, so a round that fails has still made progress.
import type { Read } from '../../../projections/define.ts';
import { accounts } from '../../../projections/state/accounts.ts';
import { isErasedItem, records } from '../../../projections/state/records.ts';
import type { Rejection } from '../../../projections/state/rejections.ts';
import { limits } from '../../limits.ts';
import type { Listing } from '../api.ts';
import type { Http } from '../http.ts';
import { type Index, type IndexReader, mayBeTooLarge } from './index-reader.ts';
import { type Data, dataOf, isRejection, postData, type Records, recordIn, TABLES, type Table } from './records.ts';

type Wanted = readonly [table: Table, id: string];

/** A source weighs about as much as this many items, because of its key. */
const WEIGHTS: Readonly<Record<Table, number>> = { journalists: 1, sources: 10, items: 1 };

/** From `start`, as many as it takes to reach `fullWeight`. */
function portionOf(wanted: readonly Wanted[], start: number, fullWeight: number): [Wanted[], weight: number] {
  let [end, weight] = [start, 0];
  while (end < wanted.length && weight < fullWeight) weight += WEIGHTS[(wanted[end++] as Wanted)[0]];
  return [wanted.slice(start, end), weight];
}

const idsIn = (wanted: readonly Wanted[], table: Table): string[] =>
  wanted.flatMap(([each, id]) => (each === table ? [id] : []));

/** The index that the journal amounts to. A record that came by API v1 has no version yet, and is left out. */
function localIndex(known: Read): Index {
  const index: Record<Table, Record<string, string>> = { journalists: {}, sources: {}, items: {} };
  for (const { journalist, digest } of known.state(accounts).values())
    if (digest) index.journalists[journalist] = digest;
  for (const source of known.sourceIds()) {
    const { record, items, unlisted, unlistedItems } = known.source(records, source);
    if (!record || unlisted) continue;
    if (record.digest) index.sources[source] = record.digest;
    for (const { item, digest } of items.values()) if (digest && !unlistedItems?.has(item)) index.items[item] = digest;
  }
  return index;
}

/** Whether the journal will never take this record, so that fetching this version again would be waste. */
function isUnwanted(known: Read, index: Index, record: Records[Table]): boolean {
  if (!('source' in record)) return false;
  const held = known.source(records, record.source);
  if (held.erased || held.unlisted) return true;
  return (
    'item' in record &&
    (isErasedItem(held, record.item, record.counter) || !Object.hasOwn(index.sources, record.source))
  );
}

export class Lister {
  readonly #http: Http;
  readonly #index: IndexReader;
  /** By id: the indexed version of a record that was fetched and could not be used. */
  readonly #passedOver = new Map<string, { version: string | undefined; rejection: Rejection | null }>();
  #batchWeight: number = limits.batchWeight;
  #shrank = false;

  constructor(http: Http, index: IndexReader) {
    this.#http = http;
    this.#index = index;
  }

  async *list(known: Read, signal: AbortSignal): AsyncIterable<Listing> {
    if (!this.#shrank) this.#batchWeight = Math.min(limits.batchWeight, 2 * this.#batchWeight);
    this.#shrank = false;
    const { index, covers } = await this.#index.read(() => localIndex(known), signal);
    const local = localIndex(known);
    const stillRejected: Rejection[] = [];
    const wanted = TABLES.flatMap((table) =>
      Object.keys(index[table]).flatMap((id): Wanted[] => {
        if (local[table][id] === index[table][id]) return [];
        const passed = this.#passedOver.get(id);
        if (passed?.version !== index[table][id]) return [[table, id]];
        if (passed?.rejection) stillRejected.push(passed.rejection);
        return [];
      }),
    );

    const owners = new Map<string, string>();
    for await (const listing of this.#inOrder(wanted, known, index, signal)) {
      for (const { item, source } of listing.items) owners.set(item, source);
      yield listing;
    }
    yield {
      journalists: [],
      sources: [],
      items: [],
      rejected: stillRejected,
      absent: {
        journalist: (journalist) => !Object.hasOwn(index.journalists, journalist),
        source: (source) => covers(source) && !Object.hasOwn(index.sources, source),
        item: (source, item) =>
          covers(source) && (!Object.hasOwn(index.items, item) || (owners.get(item) ?? source) !== source),
      },
    };
  }

  /** The index has no dates and does not say whose an item is, so the newest conversations take a request to find. */
  async *#inOrder(wanted: Wanted[], known: Read, index: Index, signal: AbortSignal): AsyncIterable<Listing> {
    const items = wanted.filter(([table]) => table === 'items');
    if (items.length <= this.#batchWeight) return yield* this.#batches(wanted, known, index, signal);
    yield* this.#batches(wanted.slice(0, -items.length), known, index, signal);
    const newest = [...known.sourceIds()]
      .flatMap((source) => known.source(records, source).record ?? [])
      .sort((a, b) => b.lastUpdated - a.lastUpdated)
      .slice(0, this.#index.sourcesAtOnce)
      .map(({ source }) => source);
    const first = newest.length > 0 ? (await this.#index.readFor(newest, signal)).items : {};
    for (const early of [true, false]) {
      yield* this.#batches(
        items.filter(([, id]) => Object.hasOwn(first, id) === early),
        known,
        index,
        signal,
      );
    }
  }

  async *#batches(wanted: readonly Wanted[], known: Read, index: Index, signal: AbortSignal): AsyncIterable<Listing> {
    for (let [start, failures] = [0, 0]; start < wanted.length; ) {
      const [batch, weight] = portionOf(wanted, start, this.#batchWeight);
      const ids = (table: Table): string[] => idsIn(batch, table);
      let data: Data;
      try {
        data = dataOf(
          await postData(
            this.#http,
            { journalists: ids('journalists'), sources: ids('sources'), items: ids('items') },
            signal,
          ),
        );
      } catch (error) {
        if (!mayBeTooLarge(error) || weight <= limits.smallestBatchWeight) throw error;
        [this.#batchWeight, this.#shrank] = [Math.max(limits.smallestBatchWeight, Math.floor(weight / 2)), true];
        if (++failures >= limits.shrinksPerRound) throw error;
        continue;
      }
      [start, failures] = [start + batch.length, 0];
      // A whole batch in one transaction would keep the journalist's commands waiting.
      for (let done = 0; done < batch.length; ) {
        const [part] = portionOf(batch, done, limits.weightPerTurn);
        done += part.length;
        for (const listing of this.#listingOf(data, part, known, index))
          yield { ...listing, moreAtHand: done < batch.length };
      }
    }
  }

  *#listingOf(data: Data, part: readonly Wanted[], known: Read, index: Index): Iterable<Listing> {
    const rejected: Rejection[] = [];
    const missing: string[] = [];
    const useless: [Table, string, Rejection | null][] = [];
    const take = <T extends Table>(table: T): Records[T][] =>
      idsIn(part, table).flatMap((id): Records[T][] => {
        const record = recordIn(data, table, id);
        if (record === null) missing.push(id);
        else if (isRejection(record)) {
          rejected.push(record);
          useless.push([table, id, record]);
        } else {
          if (isUnwanted(known, index, record)) useless.push([table, id, null]);
          return [record];
        }
        return [];
      });
    yield { journalists: take('journalists'), sources: take('sources'), items: take('items'), rejected, missing };
    // Only now, when the listing has been journalled.
    for (const [table, id, rejection] of useless) this.#passedOver.set(id, { version: index[table][id], rejection });
  }
}
