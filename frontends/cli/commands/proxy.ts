import type { Command } from 'commander';

export function addProxy(program: Command): void {
  program
    .command('proxy')
    .summary('make one request for a client that has no network')
    .description(
      'Read one request as a line of JSON, send it to SD_PROXY_ORIGIN and print the answer, as securedrop-proxy does. ' +
        "It goes through Tor's SOCKS port 9150 unless DISABLE_TOR is set. Needs no profile.",
    )
    .addHelpText(
      'after',
      `
Example:
  echo '{"method":"GET","path_query":"/api/v1/","stream":false}' |
    SD_PROXY_ORIGIN=http://ADDRESS.onion tipdesk proxy`,
    )
    .action(async () => {
      const { serveProxyRequest } = await import('../../../engine/transport/proxy-service.ts');
      // Neither an open stdin nor a reader that has stopped reading may keep the process past its deadline.
      process.exit(await serveProxyRequest(process));
    });
}
