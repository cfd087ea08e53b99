// The events for the records of a listing that are new or changed. A record that repeats what is known adds nothing.
import type { Event } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { same } from '../../projections/runtime/same.ts';
import { accounts } from '../../projections/state/accounts.ts';
import { actions } from '../../projections/state/actions.ts';
import { isErasedItem, records } from '../../projections/state/records.ts';
import { rejectionKey, rejections } from '../../projections/state/rejections.ts';
import type { ListedItem, ListedSource, Listing } from '../server/api.ts';
import { eraseItem } from './erasures.ts';

function repeats<Listed extends object>(listed: Listed, known: Listed | null | undefined): boolean {
  if (!known) return false;
  for (const field in listed) if (listed[field] !== known[field] && !same(listed[field], known[field])) return false;
  return true;
}

/** Noted once, however long the server goes on listing it. */
const listedLate = (read: Read, source: string, item: string | null): Event[] =>
  read.source(records, source).listedLate?.has(item)
    ? []
    : [{ type: 'LateAnswerDropped', source, item, about: 'listing' }];

function sourceChanges(read: Read, listed: ListedSource, askedAt: number): Event[] {
  const { publicKey, fingerprint, ...record } = listed;
  const key = { source: listed.source, publicKey, fingerprint };
  const known = read.source(records, listed.source);
  if (known.erased || known.unlisted) return listedLate(read, listed.source, null);
  const events: Event[] = [];
  if (!repeats(record, known.record)) events.push({ type: 'SourceListed', ...record, askedAt });
  if (!repeats(key, known.key)) events.push({ type: 'SourceKeyListed', ...key });
  return events;
}

function itemChanges(read: Read, listed: ListedItem, askedAt: number): Event[] {
  const { source, item, counter } = listed;
  const known = read.source(records, source);
  const record = known.items.get(item);
  if (repeats(listed, record) || known.erased || known.unlisted) return [];
  if (isErasedItem(known, item, counter)) return listedLate(read, source, item);
  const event: Event = { type: 'ItemListed', ...listed, askedAt };
  const before = (record ?? read.source(actions, source).sent.get(item))?.counter ?? counter;
  if (counter === before) return [event];
  // Counters never change, so a later one means that the item was deleted and its uuid used for another.
  return counter > before ? [eraseItem(read, source, item, 'deleted-elsewhere'), event] : [];
}

/** The last of each uuid, should a server repeat one. */
const distinct = <Record>(list: readonly Record[], key: (record: Record) => string): Iterable<Record> =>
  new Map(list.map((record) => [key(record), record])).values();

export function changesIn(listing: Listing, read: Read, askedAt: number): Event[] {
  const events: Event[] = [];
  for (const listed of distinct(listing.journalists, ({ journalist }) => journalist)) {
    if (!repeats(listed, read.state(accounts).get(listed.journalist)))
      events.push({ type: 'JournalistListed', ...listed });
  }
  for (const listed of distinct(listing.sources, ({ source }) => source))
    events.push(...sourceChanges(read, listed, askedAt));

  // An item whose source is not known belongs to no conversation. If the source appears, a later round brings both.
  const arriving = new Set(listing.sources.map(({ source }) => source));
  for (const listed of distinct(listing.items, ({ item }) => item)) {
    const adopted = arriving.has(listed.source) || read.source(records, listed.source).record !== null;
    if (adopted) events.push(...itemChanges(read, listed, askedAt));
  }
  for (const rejected of distinct(listing.rejected, rejectionKey)) {
    if (!read.state(rejections).has(rejectionKey(rejected))) events.push({ type: 'RecordRejected', ...rejected });
  }
  return events;
}
