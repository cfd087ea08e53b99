// Requests under one token. Everything is decided by status, never by an error's text.
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Answer, Head, Request, Sink, Transport } from '../transport/transport.ts';

export interface Call extends Partial<Omit<Request, 'method' | 'path' | 'body'>> {
  readonly json?: unknown;
}

/** Hears how each exchange ended. */
export interface Witness {
  answered(head: Head): void;
  failed(error: unknown): void;
}

const URL_HINT = "Check that the URL is the Journalist Interface's, and that no proxy or portal is in the way.";

export function statusError({ status }: Head): TipdeskError {
  if (status === 403) return new TipdeskError('sign-in-needed', 'The sign-in has expired. Sign in again.', status);
  if (status === 404) return new TipdeskError('not-found', 'The server does not have it (HTTP 404).', status);
  if (status >= 500 || status === 408 || status === 429) {
    return new TipdeskError('server-error', `The server failed (HTTP ${status}).`, status);
  }
  if (status >= 400) return new TipdeskError('refused', `The server refused the request (HTTP ${status}).`, status);
  const what = status >= 300 ? 'a redirect, which is never followed' : 'an unexpected status';
  return new TipdeskError('bad-answer', `The server answered with ${what} (HTTP ${status}). ${URL_HINT}`, status);
}

export const badAnswer = (what: string, status: number | null = null): TipdeskError =>
  new TipdeskError('bad-answer', `The server sent ${what}. ${URL_HINT}`, status);

/** The JSON of a successful answer. */
export function jsonOf(answer: Answer): unknown {
  if (answer.status < 200 || answer.status > 299) throw statusError(answer);
  const text = answer.body.toString();
  try {
    return JSON.parse(text);
  } catch {
    throw badAnswer(
      /^\s*</.test(text) ? 'an HTML page where JSON was due' : 'JSON that is invalid or cut off',
      answer.status,
    );
  }
}

export class Http {
  readonly #transport: Transport;
  readonly #headers: Readonly<Record<string, string>>;
  readonly #witness: Witness | undefined;
  /** Requests made with `send`. */
  requests = 0;

  constructor(transport: Transport, headers: Readonly<Record<string, string>>, witness?: Witness) {
    this.#transport = transport;
    this.#headers = headers;
    this.#witness = witness;
  }

  send(method: Request['method'], path: string, call: Call = {}): Promise<Answer> {
    this.requests++;
    return this.#watch(this.#transport.send(this.#request(method, path, call)));
  }

  stream(path: string, call: Call, sink: Sink): Promise<Head> {
    let flowed = false;
    const write = (chunk: Buffer): void => {
      flowed = true;
      sink.write(chunk);
    };
    return this.#watch(this.#transport.stream(this.#request('GET', path, call), { ...sink, write }), () => flowed);
  }

  #request(
    method: Request['method'],
    path: string,
    { json, headers, timeoutMs, renewable, maxBytes, expected, signal }: Call,
  ): Request {
    const type: Request['headers'] = json === undefined ? {} : { 'content-type': 'application/json' };
    return {
      method,
      path,
      headers: { accept: 'application/json', ...this.#headers, ...type, ...headers },
      body: json === undefined ? undefined : JSON.stringify(json),
      timeoutMs: timeoutMs ?? limits.requestMs,
      renewable,
      maxBytes: maxBytes ?? limits.answerBytes,
      expected,
      signal,
    };
  }

  /** A download that breaks off after bytes have `flowed` is no sign of a dead network. */
  async #watch<Result extends Head>(exchange: Promise<Result>, flowed?: () => boolean): Promise<Result> {
    const head = await exchange.catch((error: unknown) => {
      if (!flowed?.()) this.#witness?.failed(error);
      throw error;
    });
    this.#witness?.answered(head);
    return head;
  }
}
