// How requests reach the one configured server. A request names a path and never a host, and no redirect is followed,
// so the token cannot be led elsewhere.
//
// A transport fails with a TipdeskError: `unreachable` only if the request certainly never left, else `timeout`,
// `connection-lost`, `too-large`, or `interrupted` when its signal aborts. Through a proxy process there are also
// `refused`, for a request too large to send, and `bad-answer`. An HTTP error status is an answer.
import { TipdeskError } from '../errors.ts';

export interface Request {
  readonly method: 'GET' | 'POST' | 'DELETE';
  /** From the server's root, such as `/api/v1/sources`. */
  readonly path: string;
  /** Names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | undefined;
  /** For the whole exchange. */
  readonly timeoutMs: number;
  /** The time starts anew whenever it runs out after some of the body has arrived in it. */
  readonly renewable?: boolean | undefined;
  /** For the answer's body. */
  readonly maxBytes: number;
  readonly signal?: AbortSignal | undefined;
}

export interface Head {
  readonly status: number;
  /** Names in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
}

export interface Answer extends Head {
  readonly body: Buffer;
}

export interface Sink {
  /** Called before the first byte, by a transport that learns the head that early. */
  head?(head: Head): void;
  /** The bytes are provisional: they may turn out to be an error's body. */
  write(chunk: Buffer): void;
}

export interface Transport {
  /** For an answer that is text. */
  send(request: Request): Promise<Answer>;
  /** For an answer that is binary. If the sink throws, the exchange fails with that error. */
  stream(request: Request, sink: Sink): Promise<Head>;
  close(): void;
}

/** Streams an answer into memory. */
export async function collect(transport: Transport, request: Request): Promise<Answer> {
  const chunks: Buffer[] = [];
  const head = await transport.stream(request, { write: (chunk) => chunks.push(chunk) });
  return { ...head, body: Buffer.concat(chunks) };
}

export const tooLarge = ({ maxBytes }: Request): TipdeskError =>
  new TipdeskError(
    'too-large',
    `The server's answer is too large: it exceeds the limit of ${Math.ceil(maxBytes / 2 ** 20)} MiB and was dropped.`,
  );

export const timedOut = (): TipdeskError => new TipdeskError('timeout', 'The server did not answer in time.');

export const interrupted = (): TipdeskError => new TipdeskError('interrupted', 'The request was stopped.');
