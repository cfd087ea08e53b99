// Where connections come from: straight from the network, or through a SOCKS5 proxy. An onion name never reaches DNS.
import http from 'node:http';
import https from 'node:https';
import type { Duplex } from 'node:stream';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { isOnion, onionNeedsProxy } from './onion.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'its name was not found',
  EAI_AGAIN: 'its name could not be looked up',
  EPROTO: 'it does not speak HTTPS',
  ERR_SSL_WRONG_VERSION_NUMBER: 'it does not speak HTTPS',
};

/** Node's own message would name the host. */
export function networkError(error: unknown, connected: boolean): TipdeskError {
  if (error instanceof TipdeskError) return error;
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

export const clientFor = (server: URL): typeof http | typeof https => (server.protocol === 'https:' ? https : http);

/** Keeps connections alive until `closing` aborts. `connectMs` is for getting through the proxy. */
export function agentFor(server: URL, socks: string | undefined, connectMs: number, closing: AbortSignal): http.Agent {
  const agent = new (clientFor(server).Agent)({ keepAlive: true, maxFreeSockets: limits.connections });
  closing.addEventListener('abort', () => agent.destroy());
  if (!socks && !isOnion(server)) return agent;
  const connect = async (): Promise<Duplex> => {
    if (!socks) throw onionNeedsProxy();
    const { connectThroughSocks } = await import('./socks.ts');
    return connectThroughSocks(new URL(socks), server, connectMs, closing);
  };
  return Object.assign(agent, {
    createConnection(_options: unknown, done: (error: unknown, socket?: Duplex) => void): void {
      connect().then((socket) => done(null, socket), done);
    },
  });
}
