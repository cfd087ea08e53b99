import type { Read } from '../../../projections/define.ts';
import type { Api, Listing, Outcome, Outgoing } from '../api.ts';
import type { Http } from '../http.ts';
import { type LastListings, listEverything } from './listing.ts';
import { sendAction } from './send.ts';

export class V1Api implements Api {
  readonly version = 'v1';
  readonly batchSize = 1;
  readonly #http: Http;
  readonly #last: LastListings = new Map();

  constructor(http: Http) {
    this.#http = http;
  }

  async *list(_known: Read, signal: AbortSignal): AsyncIterable<Listing> {
    yield await listEverything(this.#http, this.#last, signal);
  }

  send(actions: readonly Outgoing[], signal: AbortSignal): Promise<Outcome[]> {
    return Promise.all(actions.map((action) => sendAction(this.#http, action, signal)));
  }
}
