// One connection through a SOCKS5 proxy such as Tor. The proxy resolves the server's name, and no error repeats it.
import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { unescape as decode } from 'node:querystring';
import { connect as connectTls } from 'node:tls';
import { SocksClient } from 'socks';
import { systemCode, TipdeskError } from '../errors.ts';
import { isOnion } from './onion.ts';

/** The proxy sends its version and method, two bytes more if that is a password, then a version and its reply code. */
const HANDSHAKE_BYTES = 6;
const PASSWORD_METHOD = 2;

const ONION_DOWN = 'the onion service is unreachable. It may be down; try again later';
/** Tor sends the codes from 0xf0 up on a port that has ExtendedErrors. */
const REPLIES: Readonly<Record<number, string>> = {
  2: "the proxy's rules forbid the connection",
  240: 'the onion service was not found. Check its address, and that it is running',
  241: ONION_DOWN,
  242: ONION_DOWN,
  243: ONION_DOWN,
  244: 'the onion service needs client authorisation, and Tor has no key for it. Add one to ClientOnionAuthDir',
  245: "the onion service refused Tor's client authorisation key. Check the key in ClientOnionAuthDir",
  246: "the onion address is not valid. Check the server's URL",
  247: ONION_DOWN,
};

const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');

const unreachable = (cause: string): TipdeskError =>
  new TipdeskError('unreachable', `Could not reach the server: ${cause}.`);

function refusal(heard: readonly number[], server: URL): TipdeskError {
  const [version, method, ...rest] = heard;
  const [, denied] = method === PASSWORD_METHOD ? rest.splice(0, 2) : [];
  const [, reply] = rest;
  if (version !== 5) return unreachable('the proxy does not answer in SOCKS5. Check the port in the "proxy" setting');
  if (denied || method === 0xff) return unreachable('the proxy wants another user name or password');
  const cause = isOnion(server)
    ? 'the onion service is unreachable. Check that Tor is connected and has the client authorisation key'
    : "the proxy could not connect to it. Check the server's URL";
  return unreachable(`${REPLIES[reply ?? 0] ?? cause} (${reply ? `SOCKS reply ${reply}` : 'no SOCKS reply'})`);
}

async function tunnel(socket: Socket, proxy: URL, server: URL, timeout: number): Promise<void> {
  const login = proxy.username && { userId: decode(proxy.username), password: decode(proxy.password) };
  // The library drops the reply codes that it does not know, and Tor's own are among them.
  const heard: number[] = [];
  const listen = (chunk: Buffer): number => heard.push(...chunk.subarray(0, HANDSHAKE_BYTES));
  socket.on('data', listen);
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      proxy: { type: 5, host: hostOf(proxy), port: Number(proxy.port), ...login },
      destination: { host: hostOf(server), port: Number(server.port || (server.protocol === 'https:' ? 443 : 80)) },
      timeout,
    });
  } catch {
    throw refusal(heard, server);
  } finally {
    socket.off('data', listen);
  }
}

/** Resolves once a request can be sent, so whatever fails here has sent nothing. */
export async function connectThroughSocks(
  proxy: URL,
  server: URL,
  connectMs: number,
  closing: AbortSignal,
): Promise<Socket> {
  closing.throwIfAborted();
  const socket = connect({ host: hostOf(proxy), port: Number(proxy.port), noDelay: true });
  const drop = (): Socket => socket.destroy(new Error('The connection was given up.'));
  const deadline = setTimeout(drop, connectMs);
  closing.addEventListener('abort', drop);
  // Each step below hears of its own failure. One that comes between two steps must not end the process.
  socket.on('error', () => {});
  try {
    await once(socket, 'connect').catch((error: unknown) => {
      throw unreachable(
        `nothing answers at the SOCKS proxy's address (${systemCode(error) || 'no answer'}). ` +
          'Check that Tor is running, and on which port',
      );
    });
    await tunnel(socket, proxy, server, connectMs);
    if (server.protocol !== 'https:') return socket;
    const host = hostOf(server);
    const secure = connectTls({ socket, host, ...(isIP(host) ? {} : { servername: host }) });
    await once(secure, 'secureConnect');
    return secure;
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(deadline);
    closing.removeEventListener('abort', drop);
  }
}
