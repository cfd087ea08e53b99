import * as z from 'zod';
import type { Read } from '../../../projections/define.ts';
import { limits } from '../../limits.ts';
import type { Api, Listing, Outcome, Outgoing } from '../api.ts';
import type { Http } from '../http.ts';
import { V2 } from '../paths.ts';
import { IndexReader, indexOf } from './index-reader.ts';
import { Lister } from './listing.ts';
import { dataOf, isObject, postData } from './records.ts';
import { Batch } from './send.ts';

/** Records are hashed as shaped for the minor version, so every request must name the same one. */
export const PREFER = { prefer: 'securedrop=4' } as const;

class V2Api implements Api {
  readonly version = 'v2';
  readonly batchSize = limits.eventsPerRequest;
  readonly #http: Http;
  readonly #index: IndexReader;
  readonly #lister: Lister;

  constructor(http: Http, index: IndexReader) {
    this.#http = http;
    this.#index = index;
    this.#lister = new Lister(http, index);
  }

  list(known: Read, signal: AbortSignal): AsyncIterable<Listing> {
    return this.#lister.list(known, signal);
  }

  send(actions: readonly Outgoing[], signal: AbortSignal): Promise<Outcome[]> {
    return new Batch(this.#http, this.#index, signal).send(actions);
  }
}

const hinted = z.object({ hints: z.object({ sources: z.int().nonnegative(), items: z.int().nonnegative() }) });

/**
 * API v2 if the server has it. Null also if the probe fails: v1 works everywhere, and the sign-in has used up its code.
 */
export async function detectV2(http: Http, signInAnswer: unknown): Promise<Api | null> {
  const hints = hinted.safeParse(signInAnswer).data?.hints;
  if (hints) return new V2Api(http, new IndexReader(http, hints.sources + hints.items));
  try {
    const index = indexOf(await http.send('GET', `${V2}/index`, { maxBytes: limits.listingBytes }));
    // The earliest v2 servers give an item no counter, and so no place in its conversation.
    const items = Object.keys(index.items).slice(0, 1);
    const [sample] = items.length > 0 ? Object.values(dataOf(await postData(http, { items })).items ?? {}) : [];
    return isObject(sample) && !('interaction_count' in sample)
      ? null
      : new V2Api(http, new IndexReader(http, null, index));
  } catch {
    return null;
  }
}
