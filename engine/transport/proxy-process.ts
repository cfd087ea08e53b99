// One proxy process a request, started without a shell: over qrexec on Qubes, or a local command.
// What the process says on stderr can name the onion address, so none of it goes into an error.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { startDeadline } from './deadline.ts';
import { envelopeOf, isComplaint, StreamedOutput } from './proxy-output.ts';
import {
  type Answer,
  collect,
  type Head,
  interrupted,
  type Request,
  type Sink,
  type Transport,
  timedOut,
  tooLarge,
} from './transport.ts';

export interface ProxyProcessOptions {
  /** Becomes the command's SD_PROXY_ORIGIN. A proxy in another qube has its own. */
  readonly server?: string | undefined;
  readonly stallMs?: number | undefined;
  readonly bootMs?: number | undefined;
}

/** How qrexec and shells say that they refused to start a program, or found none. */
const NOT_STARTED: readonly (number | null)[] = [126, 127];

const notStarted = (cause: string): TipdeskError =>
  new TipdeskError(
    'unreachable',
    `The proxy could not be started (${cause}). Check the proxy settings and, on Qubes, the qrexec policy.`,
  );

function failure(ending: string, complained: boolean): TipdeskError {
  const message = complained
    ? 'The proxy could not complete the request. Check its server address, and that Tor is connected and has the ' +
      'client authorisation key.'
    : `The proxy ended before the answer was complete (${ending}). On Qubes, check that its qube starts.`;
  return new TipdeskError('connection-lost', message);
}

/** The proxy's deadline cannot be moved later, so a renewable request asks for one that is far off. */
const proxySeconds = ({ timeoutMs, renewable }: Request): number =>
  Math.ceil((renewable ? Math.min(timeoutMs * limits.proxyRenewals, limits.longestAttemptMs) : timeoutMs) / 1000);

export class ProxyProcessTransport implements Transport {
  readonly #command: readonly string[];
  readonly #options: ProxyProcessOptions;
  readonly #running = new Set<() => void>();
  /** Whether the proxy's qube was running when last heard of. */
  #booted = false;

  constructor(command: readonly string[], options: ProxyProcessOptions = {}) {
    this.#command = command;
    this.#options = options;
  }

  async send(request: Request): Promise<Answer> {
    // An envelope comes all at once, which would hide a stall for as long as a listing may take. A conditional
    // request needs its status, and so the envelope.
    const long = request.timeoutMs > limits.requestMs;
    if (long && request.method === 'GET' && !request.headers['if-none-match']) return collect(this, request);
    const chunks: Buffer[] = [];
    await this.#run(request, false, (chunk) => chunks.push(chunk));
    const answer = envelopeOf(Buffer.concat(chunks));
    if (answer.body.length > request.maxBytes) throw tooLarge(request);
    return answer;
  }

  async stream(request: Request, sink: Sink): Promise<Head> {
    const output = new StreamedOutput(sink);
    return output.end(await this.#run(request, true, (chunk) => output.write(chunk)));
  }

  close(): void {
    for (const abort of this.#running) abort();
  }

  #line(request: Request, stream: boolean): string {
    const { method, path, headers, body } = request;
    const { server } = this.#options;
    const line = `${JSON.stringify({
      method,
      path_query: (server ? new URL(server).pathname.replace(/\/$/, '') : '') + path,
      stream,
      headers: { 'x-request-id': `req-${randomUUID()}`, ...headers },
      body,
      timeout: proxySeconds(request),
    })}\n`;
    if (Buffer.byteLength(line) <= limits.proxyRequestBytes) return line;
    throw new TipdeskError('refused', 'The request is larger than the 5 MB that the proxy takes, and was not sent.');
  }

  /** Resolves to stderr if the process exits with 0. */
  #run(request: Request, stream: boolean, write: (chunk: Buffer) => void): Promise<string> {
    const { signal } = request;
    if (signal?.aborted) return Promise.reject(interrupted());
    const { server, stallMs = limits.stallMs, bootMs = limits.proxyBootMs } = this.#options;
    // An envelope escapes its body and adds the headers.
    const maxBytes = stream ? request.maxBytes : 2 * request.maxBytes + limits.proxyHeaderBytes;
    return new Promise((resolve, reject) => {
      const line = this.#line(request, stream);
      const [program = '', ...args] = this.#command;
      const child = spawn(program, args, { env: { ...process.env, ...(server && { SD_PROXY_ORIGIN: server }) } });
      const startedAt = performance.now();
      let [bytes, stderr, ended] = [0, '', false];
      let stall: NodeJS.Timeout | undefined;
      const end = (settle: () => void): void => {
        if (ended) return;
        ended = true;
        deadline.cancel();
        clearTimeout(stall);
        signal?.removeEventListener('abort', abort);
        this.#running.delete(abort);
        settle();
      };
      const fail = (error: unknown): void =>
        end(() => {
          if (child.pid !== undefined) child.kill('SIGKILL');
          for (const pipe of child.stdio ?? []) pipe?.destroy();
          reject(error);
        });
      const abort = (): void => fail(interrupted());
      const expire = (): void => fail(timedOut());
      const expectBytes = (withinMs: number): void => {
        clearTimeout(stall);
        if (stream) stall = setTimeout(expire, withinMs);
      };
      const deadline = startDeadline(request, expire, bootMs);
      expectBytes(this.#booted ? stallMs : stallMs + bootMs);
      signal?.addEventListener('abort', abort);
      this.#running.add(abort);

      child.on('error', (error) => fail(notStarted(systemCode(error))));
      if (child.pid === undefined) return;
      // A process that leaves without reading is judged by how it ends.
      child.stdin.on('error', () => {}).end(line);
      child.stderr.setEncoding('utf8').on('data', (text: string) => {
        stderr = (stderr + text).slice(-limits.proxyHeaderBytes);
      });
      child.stdout.on('data', (chunk: Buffer) => {
        if (ended) return;
        bytes += chunk.length;
        deadline.progress();
        expectBytes(stallMs);
        try {
          if (bytes > maxBytes) throw tooLarge(request);
          write(chunk);
        } catch (error) {
          fail(error);
        }
      });
      child.on('close', (status, killedBy) => {
        if (ended) return;
        const complained = status === 1 && isComplaint(stderr);
        this.#booted = status === 0 || complained || bytes > 0;
        if (status === 0) end(() => resolve(stderr));
        else if (bytes === 0 && NOT_STARTED.includes(status)) fail(notStarted(`exit status ${status}`));
        else if (complained && performance.now() - startedAt >= proxySeconds(request) * 1000) expire();
        else fail(failure(killedBy ?? `exit status ${status}`, complained));
      });
    });
  }
}
