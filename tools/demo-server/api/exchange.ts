// Requests and answers as plain values, so that the API runs with or without a socket.
import { STATUS_CODES } from 'node:http';

export interface ApiRequest {
  readonly method: string;
  readonly path: string;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly body?: string | Uint8Array;
}

/** `end` is the first byte that is left out. */
export interface FileRange {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

export type BodyPart = string | Uint8Array | FileRange;

export interface ApiResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  /** A list only when several ranges were asked for. */
  readonly body: BodyPart | readonly BodyPart[];
}

export const partsOf = (body: ApiResponse['body']): BodyPart[] => [body].flat();

export const lengthOf = (body: ApiResponse['body']): number =>
  partsOf(body).reduce(
    (sum, part) => sum + (typeof part !== 'string' && 'path' in part ? part.end - part.start : Buffer.byteLength(part)),
    0,
  );

/** Compact and all ASCII. Keys come out as they were written, so callers write them in sorted order. */
export function json(status: number, value: unknown): ApiResponse {
  const text = JSON.stringify(value).replace(
    /[\u007f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return { status, headers: { 'content-type': 'application/json' }, body: `${text}\n` };
}

export const failure = (status: number, message: string): ApiResponse =>
  json(status, { error: STATUS_CODES[status], message });

/** What the web server in front of the application says, which is never JSON. */
export const htmlFailure = (status: number): ApiResponse => ({
  status,
  headers: { 'content-type': 'text/html; charset=iso-8859-1' },
  body: `<!DOCTYPE html>\n<title>${status}</title>\n<h1>${STATUS_CODES[status]}</h1>\n`,
});

/** Thrown by a route to end its request with an error. */
export class Refusal extends Error {
  readonly response: ApiResponse;

  constructor(status: number, message: string) {
    super(message);
    this.response = failure(status, message);
  }

  /** The same for an unknown source, item or path. */
  static notFound(): Refusal {
    return new Refusal(404, 'There is nothing at this address.');
  }
}

export function found<Value>(value: Value | undefined): Value {
  if (value === undefined) throw Refusal.notFound();
  return value;
}

export function jsonBody({ headers, body = '' }: ApiRequest): Readonly<Record<string, unknown>> {
  const refusal = (): Refusal => new Refusal(400, 'The body must be a JSON object, sent as application/json.');
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) throw refusal();
  let value: unknown;
  try {
    value = JSON.parse(Buffer.from(body).toString());
  } catch {
    throw refusal();
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw refusal();
  return value as Record<string, unknown>;
}
