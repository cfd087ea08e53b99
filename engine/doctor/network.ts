// Contacts the configured proxy and, through the configured transport, the server. It never signs in.
import { once } from 'node:events';
import { connect } from 'node:net';
import { systemCode, toError } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Config } from '../profile/config.ts';
import { V1 } from '../server/paths.ts';
import { transportFor } from '../transport/choose.ts';
import { isOnion } from '../transport/onion.ts';
import { canRun, type Finding, findingsOf } from './finding.ts';

const SET_TOR = 'tipdesk config set proxy socks5://127.0.0.1:9050 (Tor Browser uses port 9150)';
/** Version 5, with two ways to sign in: none, or a password. */
const SOCKS_GREETING = Uint8Array.of(5, 2, 0, 2);

async function checkSocks({ hostname, port, host }: URL): Promise<Finding> {
  const { ok, fault } = findingsOf('proxy');
  const signal = AbortSignal.timeout(limits.doctorProxyMs);
  const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port) });
  try {
    socket.write(SOCKS_GREETING);
    const [answer] = await Promise.race([once(socket, 'data', { signal }), once(socket, 'end')]);
    if (answer?.[0] === 5) return ok(`A SOCKS5 proxy answers at ${host}.`);
    return fault(`What answers at ${host} is not a SOCKS5 proxy.`, `Name Tor's SOCKS port: ${SET_TOR}`);
  } catch (error) {
    const cause = signal.aborted ? 'no answer in time' : systemCode(error);
    return fault(`No SOCKS5 proxy answers at ${host} (${cause}).`, `Start Tor, or name its port: ${SET_TOR}`);
  } finally {
    socket.destroy();
  }
}

export async function checkProxy(config: Config, offline: boolean): Promise<Finding> {
  const { ok, skipped, fault } = findingsOf('proxy');
  const { server, proxy, proxyCommand, proxyVm, qrexecClient } = config;
  if (proxy) return offline ? skipped('Not tried, because of --offline.') : checkSocks(new URL(proxy));
  const program = proxyCommand?.[0] ?? (proxyVm && qrexecClient);
  if (program) {
    const mend = `Install it, or name it with: tipdesk config set ${proxyVm ? 'qrexecClient' : 'proxyCommand'} PROGRAM`;
    return canRun(program) ? ok(`Requests go through ${program}.`) : fault(`${program} cannot be run.`, mend);
  }
  if (server && isOnion(new URL(server))) return fault('The server is an onion service, and no proxy is set.', SET_TOR);
  return ok('None is set, so the server is reached directly.');
}

export async function checkServer(config: Config): Promise<Finding> {
  const { ok, fault } = findingsOf('server');
  const checkUrl = 'Check that "tipdesk config get server" is the Journalist Interface, not the address for sources.';
  const transport = transportFor(config);
  try {
    const { status, body } = await transport.send({
      method: 'GET',
      path: `${V1}/`,
      headers: { accept: 'application/json' },
      timeoutMs: limits.doctorServerMs,
      maxBytes: limits.answerBytes,
    });
    if (status === 200 && body.includes('"sources_url"')) return ok("SecureDrop's API answers.");
    if (status >= 500) return fault(`The server answers with HTTP ${status}.`, 'Try later, or tell its administrator.');
    return fault(`Something answers (HTTP ${status}), but not as SecureDrop's API does.`, checkUrl);
  } catch (error) {
    return fault(toError(error).message, `${checkUrl} If you are offline on purpose, add --offline.`);
  } finally {
    transport.close();
  }
}
