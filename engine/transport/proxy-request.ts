// The one line that `tipdesk proxy` reads. It is checked without a schema library, since every request pays for
// loading what the proxy imports.
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';

export interface ProxyRequest {
  readonly method: string;
  readonly path_query: string;
  readonly stream: boolean;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | null;
  /** Seconds. */
  readonly timeout?: number;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const FIELDS: Readonly<Record<keyof ProxyRequest, readonly [expected: string, holds: (value: unknown) => boolean]>> = {
  method: ['an HTTP method', (value) => isText(value) && value !== ''],
  path_query: ['a string', isText],
  stream: ['true or false', (value) => typeof value === 'boolean'],
  headers: [
    'a map of strings',
    (value) => value === undefined || (isObject(value) && Object.values(value).every(isText)),
  ],
  body: ['a string', (value) => isText(value ?? '')],
  timeout: ['whole seconds', (value) => value === undefined || (Number.isInteger(value) && Number(value) >= 0)],
};

const REQUEST_ID = /^req-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

const invalid = (fault: string): TipdeskError => new TipdeskError('invalid', `The request was not sent: ${fault}.`);

async function readLine(input: AsyncIterable<Buffer>): Promise<Buffer> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of input) {
    const afterNewline = chunk.indexOf('\n') + 1;
    const part = chunk.subarray(0, afterNewline || chunk.length);
    parts.push(part);
    bytes += part.length;
    if (bytes > limits.proxyRequestBytes) throw invalid(`it is longer than ${limits.proxyRequestBytes} bytes`);
    if (afterNewline) break;
  }
  return Buffer.concat(parts);
}

export async function readProxyRequest(input: AsyncIterable<Buffer>): Promise<ProxyRequest> {
  const line = await readLine(input);
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(line));
  } catch {
    throw invalid('it is not one line of JSON');
  }
  if (!isObject(value)) throw invalid('it is not a JSON object');
  const unknown = Object.keys(value).find((key) => !Object.hasOwn(FIELDS, key));
  if (unknown !== undefined) throw invalid(`"${unknown}" is an unknown key`);
  for (const [key, [expected, holds]] of Object.entries(FIELDS)) {
    if (!holds(value[key])) throw invalid(`"${key}" must be ${expected}`);
  }
  const request = value as unknown as ProxyRequest;
  const id = request.headers?.['x-request-id'];
  if (id !== undefined && !REQUEST_ID.test(id)) throw invalid('x-request-id must be "req-" and a lower-case UUID');
  return request;
}

export function resolveAgainst(origin: URL, { path_query }: ProxyRequest): URL {
  const url = URL.parse(path_query, origin.href);
  if (url?.origin === origin.origin && url.protocol === origin.protocol) return url;
  throw invalid('"path_query" leads to another origin');
}
