// HTTP or HTTPS from this process, with or without a SOCKS5 proxy, over connections that are kept alive.
import { setMaxListeners } from 'node:events';
import type { Agent } from 'node:http';
import { systemCode } from '../errors.ts';
import { limits } from '../limits.ts';
import { agentFor, clientFor, networkError } from './agent.ts';
import { startDeadline } from './deadline.ts';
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

export interface DirectOptions {
  /** A `socks5://host:port` URL. */
  readonly socks?: string | undefined;
  readonly stallMs?: number | undefined;
}

export class DirectTransport implements Transport {
  readonly #server: string;
  readonly #stallMs: number;
  readonly #closing = new AbortController();
  readonly #agent: Agent;

  constructor(server: string, { socks, stallMs = limits.stallMs }: DirectOptions = {}) {
    this.#server = server;
    this.#stallMs = stallMs;
    setMaxListeners(0, this.#closing.signal);
    this.#agent = agentFor(new URL(server), socks, stallMs, this.#closing.signal);
  }

  send(request: Request): Promise<Answer> {
    return collect(this, request);
  }

  stream(request: Request, sink: Sink): Promise<Head> {
    const { method, path, headers, body, signal } = request;
    if (signal?.aborted) return Promise.reject(interrupted());
    return new Promise((resolve, reject) => {
      const options = { method, headers, agent: this.#agent, timeout: this.#stallMs };
      const url = new URL(this.#server + path);
      const outgoing = clientFor(url).request(url, options);
      let [connected, answered, ended] = [false, false, false];
      const end = (settle: () => void): void => {
        if (ended) return;
        ended = true;
        deadline.cancel();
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
      const deadline = startDeadline(request, expire);
      signal?.addEventListener('abort', abort);

      outgoing.on('timeout', expire);
      outgoing.on('socket', (socket) => {
        connected = !socket.connecting;
        if (connected) return;
        socket.once(url.protocol === 'https:' ? 'secureConnect' : 'connect', () => {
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
          deadline.progress();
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
    this.#closing.abort();
  }
}
