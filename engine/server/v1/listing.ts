import { createHash } from 'node:crypto';
import type { Rejection } from '../../../projections/state/rejections.ts';
import { limits } from '../../limits.ts';
import type { Answer } from '../../transport/transport.ts';
import type { Listing } from '../api.ts';
import { type Http, jsonOf } from '../http.ts';
import { V1 } from '../paths.ts';
import { type Collection, type Parsed, parseCollection, replies, sources, submissions, users } from './records.ts';

/** `under` is the API's root or one source's path. */
const request = (http: Http, under: string, { name }: Collection<unknown>, signal: AbortSignal): Promise<Answer> =>
  http.send('GET', `${under}/${name}`, { signal, timeoutMs: limits.listingMs, maxBytes: limits.listingBytes });

export const fetchCollection = async <Record>(
  http: Http,
  under: string,
  collection: Collection<Record>,
  signal: AbortSignal,
): Promise<Parsed<Record>> => parseCollection(collection, jsonOf(await request(http, under, collection, signal)));

/** Each listing as last parsed, by name. Most polls repeat it byte for byte, and hashing is far cheaper than parsing. */
export type LastListings = Map<string, { readonly hash: string; readonly parsed: Parsed<unknown> }>;

function parseUnlessRepeated<Record>(
  collection: Collection<Record>,
  answer: Answer,
  last: LastListings,
): Parsed<Record> {
  const hash = `${answer.status} ${createHash('sha256').update(answer.body).digest('hex')}`;
  const held = last.get(collection.name);
  const parsed = held?.hash === hash ? (held.parsed as Parsed<Record>) : parseCollection(collection, jsonOf(answer));
  last.set(collection.name, { hash, parsed });
  return parsed;
}

/** Waits for both even if one fails, so that no request outlives its round. */
async function both<A, B>(first: Promise<A>, second: Promise<B>): Promise<[A, B]> {
  await Promise.allSettled([first, second]);
  return [await first, await second];
}

/** A malformed record still shows that its subject exists. One without a uuid could be anybody's. */
function vouchesFor(rejected: readonly Rejection[]): (uuid: string) => boolean {
  const uuids = new Set(rejected.map(({ record }) => record));
  return (uuid) => uuids.has(uuid) || uuids.has(null);
}

export async function listEverything(http: Http, last: LastListings, signal: AbortSignal): Promise<Listing> {
  const fetch = async <Record>(collection: Collection<Record>) =>
    parseUnlessRepeated(collection, await request(http, V1, collection, signal), last);
  // Items first. The other way round, a source deleted between the requests would look like a source that has only
  // lost its items, and they would be erased without the question that `remoteDeletion: "ask"` promises.
  const [submitted, replied] = await both(fetch(submissions), fetch(replies));
  const [accounts, listed] = await both(fetch(users), fetch(sources));

  const items = [...submitted.records, ...replied.records];
  const badItems = [...submitted.rejected, ...replied.rejected];
  const journalistIds = new Set(accounts.records.map(({ journalist }) => journalist));
  const sourceIds = new Set(listed.records.map(({ source }) => source));
  const owners = new Map(items.map(({ item, source }) => [item, source]));
  const [maybeJournalist, maybeSource, maybeItem] = [
    vouchesFor(accounts.rejected),
    vouchesFor(listed.rejected),
    vouchesFor(badItems),
  ];
  return {
    journalists: accounts.records,
    sources: listed.records,
    items: items.filter(({ source }) => sourceIds.has(source) || maybeSource(source)),
    rejected: [...accounts.rejected, ...listed.rejected, ...badItems],
    absent: {
      journalist: (journalist) => !journalistIds.has(journalist) && !maybeJournalist(journalist),
      source: (source) => !sourceIds.has(source) && !maybeSource(source),
      item: (source, item) => owners.get(item) !== source && !maybeItem(item),
    },
  };
}
