// The networked half of a split client: one request from stdin to one fixed origin, under the contract of SecureDrop's
// own proxy (docs/connecting.md). No redirect is followed, and nothing is retried or stored.
import { once } from 'node:events';
import type { ClientRequest, IncomingMessage } from 'node:http';
import { pipeline, type Readable, type Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { agentFor, clientFor, networkError } from './agent.ts';
import { isOnion } from './onion.ts';
import { type ProxyRequest, readProxyRequest, resolveAgainst } from './proxy-request.ts';
import { timedOut } from './transport.ts';

const TOR = 'socks5://127.0.0.1:9150';
/** A timer set for longer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Route {
  readonly origin: URL;
  readonly socks: string | undefined;
}

export interface ProxyProcess {
  readonly env: NodeJS.ProcessEnv;
  readonly stdin: AsyncIterable<Buffer>;
  readonly stdout: Writable;
  readonly stderr: Writable;
}

export function routeOf({ SD_PROXY_ORIGIN = '', DISABLE_TOR }: NodeJS.ProcessEnv): Route {
  const origin = URL.parse(SD_PROXY_ORIGIN);
  if (!origin || !/^https?:$/.test(origin.protocol)) {
    throw new TipdeskError('invalid', 'Set SD_PROXY_ORIGIN to the http or https URL of the Journalist Interface.');
  }
  if (DISABLE_TOR === undefined) return { origin, socks: TOR };
  if (isOnion(origin)) throw new TipdeskError('invalid', 'An onion service needs Tor. Unset DISABLE_TOR.');
  return { origin, socks: undefined };
}

/** Resolves when the reader has taken it, which is what keeps a large body out of memory. */
const put = (output: Writable, data: Buffer | string): Promise<void> =>
  new Promise((resolve, reject) => output.write(data, (error) => (error ? reject(error) : resolve())));

const putLine = (output: Writable, value: object): Promise<void> => put(output, `${JSON.stringify(value)}\n`);

const hasHeader = ({ headers = {} }: ProxyRequest, name: string): boolean =>
  Object.keys(headers).some((given) => given.toLowerCase() === name);

const asksForGzip = (request: ProxyRequest): boolean =>
  !hasHeader(request, 'accept-encoding') && !hasHeader(request, 'range');

const timeoutOf = ({ timeout }: ProxyRequest): number =>
  timeout === undefined ? limits.proxyDefaultMs : Math.min(timeout * 1000, LONGEST_TIMER_MS);

function start(request: ProxyRequest, { origin, socks }: Route, closing: AbortSignal): ClientRequest {
  const url = resolveAgainst(origin, request);
  const { method, body } = request;
  const headers = {
    ...(asksForGzip(request) && { 'accept-encoding': 'gzip' }),
    // Node would send the body of a GET or a DELETE without saying that there is one.
    ...(body && !hasHeader(request, 'transfer-encoding') && { 'content-length': Buffer.byteLength(body) }),
    ...request.headers,
  };
  try {
    const agent = agentFor(origin, socks, timeoutOf(request), closing);
    return clientFor(origin)
      .request(url, { method, headers, agent })
      .end(body ?? undefined);
  } catch (error) {
    throw new TipdeskError('invalid', `The request's method or a header is not valid HTTP (${systemCode(error)}).`);
  }
}

/** Of repeated headers the last one counts. */
function headersOf({ headersDistinct }: IncomingMessage): Map<string, string> {
  const all = Object.entries(headersDistinct);
  if (all.some(([, values]) => /[^\t -~]/.test(String(values)))) {
    throw new TipdeskError('bad-answer', 'A header of the answer is not ASCII.');
  }
  return new Map(all.map(([name, values]) => [name, values?.at(-1) ?? '']));
}

async function relay(request: ProxyRequest, outgoing: ClientRequest, { stdout, stderr }: ProxyProcess): Promise<void> {
  // Once the answer has begun, its body reports what goes wrong.
  outgoing.on('error', () => {});
  const [incoming] = (await once(outgoing, 'response').catch((error: unknown) => {
    throw networkError(error, /^(ECONNRESET|EPIPE)$/.test(systemCode(error)));
  })) as [IncomingMessage];
  const status = incoming.statusCode ?? 0;
  const found = headersOf(incoming);
  let body: Readable = incoming;
  if (asksForGzip(request) && found.get('content-encoding')?.toLowerCase() === 'gzip') {
    found.delete('content-encoding');
    found.delete('content-length');
    const empty = outgoing.method === 'HEAD' || status === 204 || status === 304;
    if (!empty) body = pipeline(incoming, createGunzip(), () => {});
  }
  const headers = Object.fromEntries(found);
  if (!request.stream || (status >= 400 && status <= 599)) {
    return putLine(stdout, { status, headers, body: (await buffer(body)).toString() });
  }
  try {
    for await (const chunk of body) await put(stdout, chunk);
  } finally {
    // What arrived just before a break is still buffered, and need not be fetched again.
    if (body.readableLength > 0) await put(stdout, body.read());
  }
  await putLine(stderr, { headers });
}

/** Resolves to the exit status. */
export async function serveProxyRequest(io: ProxyProcess): Promise<number> {
  const closing = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  try {
    const route = routeOf(io.env);
    const request = await readProxyRequest(io.stdin);
    const deadline = new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => reject(timedOut()), timeoutOf(request));
    });
    await Promise.race([relay(request, start(request, route, closing.signal), io), deadline]);
    return 0;
  } catch (error) {
    closing.abort();
    await putLine(io.stderr, { error: networkError(error, true).message });
    return 1;
  } finally {
    clearTimeout(timer);
    closing.abort();
  }
}
