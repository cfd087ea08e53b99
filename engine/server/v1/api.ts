import type { Api, Known, Listing, Outcome, Outgoing } from '../api.ts';
import type { Http } from '../http.ts';
import { Lister } from './listing.ts';
import { sendAction } from './send.ts';

export class V1Api implements Api {
  readonly version = 'v1';
  readonly batchSize = 1;
  readonly #http: Http;
  readonly #lister: Lister;

  constructor(http: Http) {
    this.#http = http;
    this.#lister = new Lister(http);
  }

  list(known: Known, signal: AbortSignal): AsyncIterable<Listing> {
    return this.#lister.list(known, signal);
  }

  send(actions: readonly Outgoing[], signal: AbortSignal): Promise<Outcome[]> {
    return Promise.all(actions.map((action) => sendAction(this.#http, action, signal)));
  }
}
