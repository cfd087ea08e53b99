import type { Rejection } from '../../../projections/state/rejections.ts';
import { limits } from '../../limits.ts';
import type { Answer } from '../../transport/transport.ts';
import type { Known, ListedItem, ListedJournalist, ListedSource, Listing } from '../api.ts';
import { type Call, type Http, jsonOf } from '../http.ts';
import { V1 } from '../paths.ts';
import { type Collection, type Parsed, parseCollection, replies, sources, submissions, users } from './records.ts';

/** `under` is the API's root or one source's path. */
const request = (http: Http, under: string, { name }: Collection<unknown>, call: Call): Promise<Answer> =>
  http.send('GET', `${under}/${name}`, { ...call, timeoutMs: limits.listingMs, maxBytes: limits.listingBytes });

export const fetchCollection = async <Record>(
  http: Http,
  under: string,
  collection: Collection<Record>,
  signal: AbortSignal,
): Promise<Parsed<Record>> => parseCollection(collection, jsonOf(await request(http, under, collection, { signal })));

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

type Collections = readonly [Parsed<ListedItem>, Parsed<ListedItem>, Parsed<ListedJournalist>, Parsed<ListedSource>];

function listingOf([submitted, replied, accounts, listed]: Collections): Listing {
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

export class Lister {
  readonly #http: Http;
  /** By name. Most polls repeat a collection byte for byte, and comparing is far cheaper than parsing. */
  readonly #parsed = new Map<string, { readonly answer: Answer; readonly parsed: Parsed<unknown> }>();
  /** The last round that was journalled, and where the journal then stood. */
  #last: { readonly collections: Collections; readonly listing: Listing; readonly position: number } | undefined;

  constructor(http: Http) {
    this.#http = http;
  }

  async *list(known: Known, signal: AbortSignal): AsyncIterable<Listing> {
    // Items first. The other way round, a source deleted between the requests would look like a source that has only
    // lost its items, and they would be erased without the question that `remoteDeletion: "ask"` promises.
    const collections: Collections = [
      ...(await both(this.#fetch(submissions, signal), this.#fetch(replies, signal))),
      ...(await both(this.#fetch(users, signal), this.#fetch(sources, signal))),
    ];
    const last = this.#last?.collections.every((each, i) => each === collections[i]) ? this.#last : undefined;
    const listing = last?.listing ?? listingOf(collections);
    // If neither the server nor the journal has moved, comparing their records again would find nothing.
    yield last?.position === known.position ? { ...listing, journalists: [], sources: [], items: [] } : listing;
    this.#last = { collections, listing, position: known.position };
  }

  async #fetch<Record>(collection: Collection<Record>, signal: AbortSignal): Promise<Parsed<Record>> {
    const held = this.#parsed.get(collection.name);
    const answer = await request(this.#http, V1, collection, { signal, expected: held?.answer.body });
    if (held?.answer.status === answer.status && held.answer.body.equals(answer.body)) {
      return held.parsed as Parsed<Record>;
    }
    const parsed = parseCollection(collection, jsonOf(answer));
    this.#parsed.set(collection.name, { answer, parsed });
    return parsed;
  }
}
