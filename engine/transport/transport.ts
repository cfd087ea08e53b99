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
  /** The body that will probably come. If it does, `send` may answer with these very bytes. */
  readonly expected?: Buffer | undefined;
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

/** Streams an answer into memory. Holding megabytes of chunks costs a full garbage collection, so repeats are not held. */
export async function collect(transport: Transport, request: Request): Promise<Answer> {
  const { expected = Buffer.alloc(0) } = request;
  const chunks: Buffer[] = [];
  let repeated = 0;
  const write = (chunk: Buffer): void => {
    if (chunks.length === 0 && chunk.equals(expected.subarray(repeated, repeated + chunk.length))) {
      repeated += chunk.length;
    } else chunks.push(chunk);
  };
  const head = await transport.stream(request, { write });
  const start = expected.subarray(0, repeated);
  return { ...head, body: chunks.length === 0 ? start : Buffer.concat([start, ...chunks]) };
}

export const tooLarge = ({ maxBytes }: Request): TipdeskError =>
  new TipdeskError(
    'too-large',
    `The server's answer is too large: it exceeds the limit of ${Math.ceil(maxBytes / 2 ** 20)} MiB and was dropped.`,
  );

export const timedOut = (): TipdeskError => new TipdeskError('timeout', 'The server did not answer in time.');

export const interrupted = (): TipdeskError => new TipdeskError('interrupted', 'The request was stopped.');
