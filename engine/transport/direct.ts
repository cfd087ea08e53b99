// HTTP or HTTPS over connections that are kept alive.
import http from 'node:http';
import https from 'node:https';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import {
  type Answer,
  type Head,
  interrupted,
  type Request,
  type Sink,
  type Transport,
  timedOut,
  tooLarge,
} from './transport.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'its name was not found',
  EAI_AGAIN: 'its name could not be looked up',
  EPROTO: 'it does not speak HTTPS',
};

/** Node's own message would name the host. */
function networkError(error: unknown, connected: boolean): TipdeskError {
  const code = systemCode(error) || 'no error code';
  if (code.startsWith('HPE_')) {
    return new TipdeskError('connection-lost', `The answer is not valid HTTP (${code}). Check the server's URL.`);
  }
  if (connected)
    return new TipdeskError('connection-lost', `The connection was lost before the answer was complete (${code}).`);
  const cause =
    CAUSES[code] ?? (/CERT|SELF_SIGNED|VERIFY/.test(code) ? 'its certificate is not trusted' : 'no connection');
  return new TipdeskError(
    'unreachable',
    `Could not reach the server: ${cause} (${code}). Check its URL and the network.`,
  );
}

export class DirectTransport implements Transport {
  readonly #server: string;
  readonly #secure: boolean;
  readonly #agent: http.Agent;

  constructor(server: string) {
    this.#server = server;
    this.#secure = server.startsWith('https:');
    this.#agent = new (this.#secure ? https : http).Agent({ keepAlive: true, maxFreeSockets: limits.connections });
  }

  async send(request: Request): Promise<Answer> {
    const chunks: Buffer[] = [];
    const head = await this.stream(request, { write: (chunk) => chunks.push(chunk) });
    return { ...head, body: Buffer.concat(chunks) };
  }

  stream(request: Request, sink: Sink): Promise<Head> {
    const { method, path, headers, body, signal } = request;
    if (signal?.aborted) return Promise.reject(interrupted());
    return new Promise((resolve, reject) => {
      const options = { method, headers, agent: this.#agent, timeout: limits.stallMs };
      const outgoing = (this.#secure ? https : http).request(this.#server + path, options);
      let [connected, answered, ended] = [false, false, false];
      const end = (settle: () => void): void => {
        if (ended) return;
        ended = true;
        clearTimeout(deadline);
        signal?.removeEventListener('abort', abort);
        settle();
      };
      const fail = (error: unknown): void =>
        end(() => {
          outgoing.destroy();
          reject(error);
        });
      const abort = (): void => fail(interrupted());
      const expire = (): void => fail(connected ? timedOut() : networkError({ code: 'ETIMEDOUT' }, false));
      const deadline = setTimeout(expire, request.timeoutMs);
      signal?.addEventListener('abort', abort);

      outgoing.on('timeout', expire);
      outgoing.on('socket', (socket) => {
        connected = !socket.connecting;
        if (connected) return;
        socket.once(this.#secure ? 'secureConnect' : 'connect', () => {
          connected = true;
        });
      });
      outgoing.on('error', (error) => {
        // The server may close an idle connection just as we reuse it. A GET is safe to repeat.
        const stale = outgoing.reusedSocket && !answered && method === 'GET' && systemCode(error) === 'ECONNRESET';
        if (stale) end(() => resolve(this.stream(request, sink)));
        else fail(networkError(error, connected));
      });
      outgoing.on('response', (incoming) => {
        answered = true;
        const head: Head = { status: incoming.statusCode ?? 0, headers: incoming.headers as Head['headers'] };
        let bytes = 0;
        const feed = (work: () => void): void => {
          try {
            if (!ended) work();
          } catch (error) {
            fail(error);
          }
        };
        incoming.on('error', (error) => fail(networkError(error, true)));
        incoming.on('end', () => end(() => resolve(head)));
        incoming.on('data', (chunk: Buffer) => {
          bytes += chunk.length;
          if (bytes > request.maxBytes) fail(tooLarge(request));
          feed(() => sink.write(chunk));
        });
        if (Number(head.headers['content-length']) > request.maxBytes) fail(tooLarge(request));
        feed(() => sink.head?.(head));
      });
      outgoing.end(body);
    });
  }

  close(): void {
    this.#agent.destroy();
  }
}
