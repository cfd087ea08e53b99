// The ways to a server, as a profile's settings, and small servers to put at their end. All of it is on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { CLI } from './cli.ts';
import { findProgram } from './needs.ts';
import { tempDir } from './temp.ts';

export const MICROSOCKS = findProgram('microsocks');
export const PROXY_COMMAND = ['env', 'DISABLE_TOR=1', process.execPath, CLI, 'proxy'];

export const eventually = (check) => vi.waitFor(check, { timeout: 80_000, interval: 10 });

/** Resolves to the server's port. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** `seen` has each request's method, url, headers and body. */
export async function startHttp(answer = (response) => response.end('hello')) {
  const seen = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    seen.push({ method, url, headers, body: Buffer.concat(await request.toArray()).toString() });
    answer(response, request);
  });
  return { url: `http://127.0.0.1:${await listen(server)}`, seen };
}

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

/** Resolves to the proxy's URL. */
export async function startMicrosocks(...flags) {
  const port = await freePort();
  const child = spawn(MICROSOCKS, ['-i', '127.0.0.1', '-p', String(port), ...flags], { stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  await eventually(async () => {
    const probe = connect(port, '127.0.0.1');
    await once(probe, 'connect');
    probe.destroy();
  });
  return `socks5://127.0.0.1:${port}`;
}

/** A stand-in for qrexec-client-vm, which refuses any other call as a policy would. */
function qrexecTo(origin) {
  const path = join(tempDir(), 'qrexec-client-vm');
  const script = `#!/bin/sh
[ $# = 2 ] && [ "$1" = sd-proxy ] && [ "$2" = securedrop.Proxy ] || { echo 'Request refused' >&2; exit 126; }
SD_PROXY_ORIGIN=${origin} exec ${PROXY_COMMAND.map((word) => `'${word}'`).join(' ')}
`;
  writeFileSync(path, script, { mode: 0o700 });
  return path;
}

export const ROUTES = {
  direct: (server) => ({ server }),
  socks: async (server) => ({ server: server.replace('127.0.0.1', 'localhost'), proxy: await startMicrosocks() }),
  proxy: (server) => ({ server, proxyCommand: PROXY_COMMAND }),
  qrexec: (server) => ({ server: undefined, proxyVm: 'sd-proxy', qrexecClient: qrexecTo(server) }),
};
