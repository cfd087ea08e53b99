import { TipdeskError } from '../errors.ts';
import type { Config } from '../profile/config.ts';
import { DirectTransport } from './direct.ts';
import { type ProxyProcessOptions, ProxyProcessTransport } from './proxy-process.ts';
import type { Transport } from './transport.ts';

type Route = Pick<Config, 'server' | 'proxy' | 'proxyCommand' | 'proxyVm' | 'qrexecClient'>;

/** Connects to nothing yet, so a profile can be read whatever the state of its route. */
export function transportFor(route: Route, timing: Omit<ProxyProcessOptions, 'server'> = {}): Transport {
  const { server, proxy, proxyCommand, proxyVm, qrexecClient } = route;
  if (proxyCommand) return new ProxyProcessTransport(proxyCommand, { server, ...timing });
  if (proxyVm) return new ProxyProcessTransport([qrexecClient, proxyVm, 'securedrop.Proxy'], timing);
  if (server) return new DirectTransport(server, { socks: proxy, stallMs: timing.stallMs });
  throw new TipdeskError('profile', 'The profile names no server. Set "server" in its config.json.');
}
