import { TipdeskError } from '../errors.ts';

/** A URL has its host in lower case already. */
export const isOnion = ({ hostname }: URL): boolean => /(^|\.)onion\.*$/.test(hostname);

export const onionNeedsProxy = (): TipdeskError =>
  new TipdeskError(
    'unreachable',
    'The server is an onion service, which needs Tor, and no proxy is set. Its name was not looked up. Give ' +
      '"--proxy socks5://127.0.0.1:9050" to init, or set "proxy" to that in config.json (Tor Browser uses port 9150).',
  );
