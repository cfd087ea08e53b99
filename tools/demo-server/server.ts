// The API on a loopback socket, behind a network that can be made slow and faulty.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { answer } from './api/answer.ts';
import { type ApiRequest, type ApiResponse, htmlFailure, lengthOf, partsOf } from './api/exchange.ts';
import type { Route } from './api/route.ts';
import type { Instance } from './model/instance.ts';
import { faultOf, GOOD_NETWORK, type Switches } from './network.ts';

/** After `cutAfter` bytes of the body the connection breaks, or with `stall` falls silent. */
export type Delivery = ApiResponse & { readonly cutAfter?: number; readonly stall?: boolean };

/**
 * Stands between the socket and the API. `handle` has the server act, on this request or an altered one, whenever and
 * as often as it is called. Returning 'drop' breaks the connection, and returning nothing lets the request through.
 */
export type Intercept = (
  request: ApiRequest,
  handle: (request?: ApiRequest) => ApiResponse,
) => Delivery | 'drop' | undefined | Promise<Delivery | 'drop' | undefined>;

export interface LoggedRequest extends ApiRequest {
  /** Null while it is unanswered, and if it was dropped. */
  status: number | null;
  sentBytes: number;
}

export interface ServerOptions {
  readonly port?: number;
  readonly switches?: Partial<Switches>;
  readonly routes?: readonly Route[];
  /** Serves everything outside /api, untouched by the switches. */
  readonly page?: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
}

const LOG_ENTRIES = 100_000;
const SLICES_A_SECOND = 20;

async function* chunksOf(body: ApiResponse['body']): AsyncGenerator<Uint8Array> {
  for (const part of partsOf(body)) {
    if (typeof part === 'string') yield Buffer.from(part);
    else if (!('path' in part)) yield part;
    else if (part.end > part.start) yield* createReadStream(part.path, { start: part.start, end: part.end - 1 });
  }
}

export class DemoServer {
  url = '';
  /** May be changed while the server runs. */
  readonly switches: Switches;
  intercept: Intercept | null = null;
  /** The latest API requests, in order of arrival. */
  readonly requests: LoggedRequest[] = [];
  /** How many have been accepted so far. */
  connections = 0;
  readonly #instance: Instance;
  readonly #options: ServerOptions;
  readonly #http = createServer((request, response) => {
    this.#serve(request, response).catch(() => response.destroy());
  });
  #received = 0;
  #linkFreeAt = 0;

  constructor(instance: Instance, options: ServerOptions = {}) {
    this.#instance = instance;
    this.#options = options;
    this.switches = { ...GOOD_NETWORK, ...options.switches };
    this.#http.on('connection', () => this.connections++);
  }

  /** After `close`, listens on the same port again. */
  async listen(): Promise<this> {
    const port = this.url ? Number(new URL(this.url).port) : (this.#options.port ?? 0);
    await once(this.#http.listen(port, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.#http.address() as AddressInfo).port}`;
    return this;
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.#http.close(() => resolve()).closeAllConnections());
  }

  async #serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = 'GET', url: path = '/' } = incoming;
    if (this.#options.page && !/^\/api(\/|$)/.test(path)) return this.#options.page(incoming, response);
    const closed = new AbortController();
    response.once('close', () => closed.abort());

    const headers = incoming.headers as ApiRequest['headers'];
    const request: LoggedRequest = { method, path, headers, body: await buffer(incoming), status: null, sentBytes: 0 };
    if (this.requests.push(request) > LOG_ENTRIES) this.requests.splice(0, LOG_ENTRIES / 2);
    const delivery = incoming.httpVersion === '1.0' ? htmlFailure(403) : await this.#exchange(request);
    if (delivery === 'drop') return void response.destroy();
    request.status = delivery.status;
    await this.#deliver(delivery, request, response, closed.signal);
  }

  async #exchange(request: ApiRequest): Promise<Delivery | 'drop'> {
    const fault = faultOf(this.switches, this.#received++);
    // A request that is on its way arrives even if its sender has gone, but keeps no process alive.
    const travel = (): unknown => this.switches.latencyMs > 0 && sleep(this.switches.latencyMs / 2, 0, { ref: false });
    let handled: ApiResponse | undefined;
    const handle = (given = request): ApiResponse => {
      handled = answer(this.#instance, given, this.#options.routes);
      return handled;
    };
    await travel();
    if (fault === 'lostRequest') return 'drop';
    const delivery =
      fault === 'error' ? htmlFailure(503) : ((await this.intercept?.(request, handle)) ?? handled ?? handle());
    await travel();
    if (fault === 'lostAnswer' || delivery === 'drop') return 'drop';
    return fault === 'cut' ? { ...delivery, cutAfter: Math.floor(lengthOf(delivery.body) / 2) } : delivery;
  }

  async #deliver(delivery: Delivery, log: LoggedRequest, response: ServerResponse, signal: AbortSignal): Promise<void> {
    const { status, headers, body, cutAfter = Infinity, stall } = delivery;
    // Counted here, so that an intercept can change a body and leave the headers alone.
    const length = log.method === 'HEAD' || status === 304 ? {} : { 'content-length': lengthOf(body) };
    response.writeHead(status, { ...headers, ...length });
    for await (let chunk of chunksOf(body)) {
      while (chunk.length > 0 && log.sentBytes < cutAfter) {
        const most = Math.min(cutAfter - log.sentBytes, Math.ceil(this.switches.bytesPerSecond / SLICES_A_SECOND));
        const slice = chunk.subarray(0, most);
        chunk = chunk.subarray(slice.length);
        await this.#takeTurn(slice.length, signal);
        log.sentBytes += slice.length;
        if (!response.write(slice)) await once(response, 'drain', { signal });
      }
      if (log.sentBytes >= cutAfter) break;
    }
    if (cutAfter === Infinity) return void response.end();
    response.flushHeaders();
    if (!stall) response.socket?.end();
  }

  /** Waits until the shared link has carried these bytes. */
  async #takeTurn(bytes: number, signal: AbortSignal): Promise<void> {
    if (this.switches.bytesPerSecond === Infinity) return;
    const now = performance.now();
    this.#linkFreeAt = Math.max(now, this.#linkFreeAt) + (1000 * bytes) / this.switches.bytesPerSecond;
    await sleep(this.#linkFreeAt - now, undefined, { signal });
  }
}
