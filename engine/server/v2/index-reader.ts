// The index: the version of every record. An ETag is only ever sent for an index that is held here whole, so a 304
// cannot hide a record that was never stored.
import { toError } from '../../errors.ts';
import { limits } from '../../limits.ts';
import type { Answer } from '../../transport/transport.ts';
import { badAnswer, type Http, jsonOf } from '../http.ts';
import { V2 } from '../paths.ts';
import { isObject, TABLES, type Table } from './records.ts';
import { versionOf } from './version.ts';

export type Index = { readonly [T in Table]: Readonly<Record<string, string>> };

interface Shard {
  /** Of sources' uuids. None means the whole index. */
  readonly prefixes: readonly string[];
  held?: { readonly index: Index; readonly version: string | undefined };
}

const HEX = [...'0123456789abcdef'];
const LONGEST_PREFIX = 2;
/** Enough to pick out one source, and well short of the 36 characters that the server refuses. */
const SOURCE_PREFIX = 13;

/** A smaller request may get through where this one did not. */
export function mayBeTooLarge(thrown: unknown): boolean {
  const { code, status } = toError(thrown);
  return ['timeout', 'connection-lost', 'too-large'].includes(code) || [413, 500, 502, 504].includes(status ?? 0);
}

export function indexOf(answer: Answer): Index {
  const index = jsonOf(answer);
  if (isObject(index) && TABLES.every((table) => isObject(index[table]))) return index as Index;
  throw badAnswer('JSON that is not an index', answer.status);
}

function merge(indexes: readonly Index[]): Index {
  if (indexes.length === 1) return indexes[0] as Index;
  const table = (name: Table): Record<string, string> => Object.assign({}, ...indexes.map((index) => index[name]));
  return { journalists: indexes.at(-1)?.journalists ?? {}, sources: table('sources'), items: table('items') };
}

const entriesIn = (index: Index): number => Object.keys(index.sources).length + Object.keys(index.items).length;

export class IndexReader {
  readonly #http: Http;
  /** Only a server that gave hints takes several prefixes at once. To an earlier one a list would match nothing. */
  readonly #takesLists: boolean;
  #shards: Shard[] = [{ prefixes: [] }];
  #entries: number;
  /** The whole index has proved too much for this link, so it stays in shards. */
  #strained = false;

  /** `entries` is the server's hint of its size, if it gave one. `probed` is an index already at hand. */
  constructor(http: Http, entries: number | null, probed?: Index) {
    this.#http = http;
    this.#takesLists = entries !== null;
    this.#entries = entries ?? (probed ? entriesIn(probed) : 0);
    if (probed) this.#holdWhole(probed);
  }

  /** `local` gives the index that the journal amounts to. `covers` tells the sources whose absence means anything. */
  async read(local: () => Index, signal: AbortSignal): Promise<{ index: Index; covers(source: string): boolean }> {
    if (this.#shards.length === 1 && !this.#shards[0]?.held) this.#plan(local());
    const parts: Index[] = [];
    for (let failures = 0; parts.length < this.#shards.length; ) {
      const shard = this.#shards[parts.length] as Shard;
      try {
        parts.push(await this.#fetch(shard, signal));
        failures = 0;
      } catch (error) {
        const halves = mayBeTooLarge(error) ? this.#split(shard) : [shard];
        this.#strained ||= halves.length > 1;
        this.#shards.splice(parts.length, 1, ...halves);
        if (halves.length === 1 || ++failures >= limits.shrinksPerRound) throw error;
      }
    }
    const index = merge(parts);
    const prefixes = this.#shards.flatMap((shard) => shard.prefixes);
    this.#entries = entriesIn(index);
    this.#strained &&= this.#entries > limits.smallIndexEntries;
    // From here on an unchanged server costs one request.
    if (parts.length > 1 && !this.#strained) this.#holdWhole(index);
    return { index, covers: (source) => prefixes.length === 0 || prefixes.some((prefix) => source.startsWith(prefix)) };
  }

  /** The part of the index that holds these sources and their items, as it is now. */
  async readFor(sources: readonly string[], signal: AbortSignal): Promise<Index> {
    const prefixes = sources.map((source) => encodeURIComponent(source.slice(0, SOURCE_PREFIX)));
    const parts: Index[] = [];
    for (const group of this.#takesLists ? [prefixes] : prefixes.map((prefix) => [prefix])) {
      parts.push(await this.#fetch({ prefixes: group }, signal));
    }
    return merge(parts);
  }

  /** How many sources `readFor` takes in one request. */
  get sourcesAtOnce(): number {
    return this.#takesLists ? limits.newestSources : 1;
  }

  /** A profile that is nearly up to date asks for the whole index. A large first sync takes it in shards. */
  #plan(local: Index): void {
    if (entriesIn(local) > this.#entries / 2) {
      this.#holdWhole(local);
      return;
    }
    while (
      this.#entries / this.#shards.length > limits.shardEntries &&
      this.#shards.length < HEX.length ** LONGEST_PREFIX
    ) {
      this.#shards = this.#shards.flatMap((shard) => this.#split(shard));
    }
  }

  #holdWhole(index: Index): void {
    this.#shards = [{ prefixes: [], held: { index, version: versionOf(index) } }];
  }

  #split(shard: Shard): Shard[] {
    const [only = ''] = shard.prefixes;
    if (shard.prefixes.length <= 1 && only.length >= LONGEST_PREFIX) return [shard];
    const prefixes = shard.prefixes.length > 1 ? shard.prefixes : HEX.map((digit) => only + digit);
    if (!this.#takesLists) return prefixes.map((prefix) => ({ prefixes: [prefix] }));
    return [{ prefixes: prefixes.slice(0, prefixes.length / 2) }, { prefixes: prefixes.slice(prefixes.length / 2) }];
  }

  async #fetch(shard: Shard, signal: AbortSignal): Promise<Index> {
    const { prefixes, held } = shard;
    const path = prefixes.length > 0 ? `${V2}/index/${prefixes.join()}` : `${V2}/index`;
    const headers: Record<string, string> = held?.version ? { 'if-none-match': `"${held.version}"` } : {};
    const answer = await this.#http.send('GET', path, { headers, signal, maxBytes: limits.listingBytes });
    if (held?.version && answer.status === 304) return held.index;
    shard.held = { index: indexOf(answer), version: /[0-9a-f]{64}/.exec(answer.headers.etag ?? '')?.[0] };
    return shard.held.index;
  }
}
