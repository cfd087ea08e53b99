// A private cupsd on a Unix socket, with one queue for the printer emulator on loopback. Both get a message bus of their
// own, on which there is no Avahi, so neither can announce or discover anything.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { findProgram } from './needs.ts';
import { tempDir } from './temp.ts';

const hasFont = (family) => Boolean(spawnSync('fc-list', [family]).stdout?.length);

export const PRINTING_NEEDS = {
  cups: findProgram('cupsd'),
  'cups-client': findProgram('lp'),
  'cups-ipp-utils': findProgram('ippeveprinter'),
  dbus: findProgram('dbus-daemon'),
  'pango1.0-tools': findProgram('pango-view'),
  'poppler-utils': findProgram('pdftoppm'),
  'fonts-noto-core': hasFont('Noto Sans Arabic'),
  'fonts-noto-cjk': hasFont('Noto Sans CJK SC'),
  'fonts-noto-color-emoji': hasFont('Noto Color Emoji'),
};

const until = (check) => vi.waitUntil(check, { timeout: 20_000, interval: 50 });

function daemon(name, args) {
  const child = spawn(findProgram(name), args, { stdio: 'ignore' });
  const ended = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Until the test ends, CUPS's clients reach this server and no other. */
export async function startPrinter() {
  const folder = tempDir();
  const path = (name) => join(folder, name);
  // Under root, CUPS runs its filters as another user.
  chmodSync(folder, 0o755);
  for (const name of ['etc', 'spool', 'cache', 'state', 'paper']) mkdirSync(path(name));
  const env = { CUPS_SERVER: path('cups.sock'), DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${path('bus')}` };
  for (const [name, value] of Object.entries({ ...env, PRINTER: undefined, LPDEST: undefined }))
    vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());

  const everything = '<allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>';
  const bus = `<listen>${env.DBUS_SYSTEM_BUS_ADDRESS}</listen><policy context="default">${everything}</policy>`;
  writeFileSync(path('bus.conf'), `<busconfig>${bus}</busconfig>`);
  daemon('dbus-daemon', ['--nofork', `--config-file=${path('bus.conf')}`]);
  await until(() => existsSync(path('bus')));

  const port = await freePort();
  const uri = `ipp://localhost:${port}/ipp/print`;
  const emulator = [
    '-r',
    'off',
    '-n',
    'localhost',
    '-p',
    `${port}`,
    '-c',
    '/bin/true',
    '-f',
    'application/pdf,image/pwg-raster',
  ];
  daemon('ippeveprinter', [...emulator, '-k', '-d', path('paper'), 'Emulator']);

  const places = { ServerRoot: 'etc', RequestRoot: 'spool', TempDir: 'spool', CacheDir: 'cache', StateDir: 'state' };
  const logs = { ErrorLog: 'error.log', AccessLog: 'access.log', PageLog: 'page.log', Printcap: 'printcap' };
  const files = Object.entries({ ...places, ...logs }).map(([setting, name]) => `${setting} ${path(name)}\n`);
  writeFileSync(path('etc/cups-files.conf'), files.join(''));
  const policy = '<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>';
  writeFileSync(path('etc/cupsd.conf'), `Listen ${env.CUPS_SERVER}\nBrowsing No\nWebInterface No\n${policy}\n`);
  daemon('cupsd', ['-f', '-c', path('etc/cupsd.conf'), '-s', path('etc/cups-files.conf')]);
  await until(
    () => existsSync(env.CUPS_SERVER) && spawnSync('ipptool', [uri, 'get-printer-attributes.test']).status === 0,
  );

  const cups = (name, ...args) => execFileSync(findProgram(name), args, { encoding: 'utf8', stdio: 'pipe' });
  return {
    cups,
    async addQueue(name) {
      cups('lpadmin', '-p', name, '-E', '-v', uri, '-m', 'everywhere', '-o', 'printer-is-shared=false');
      await until(() => existsSync(path(`etc/ppd/${name}.ppd`)));
    },
    /** The files that the emulator has received, once there are so many and the last is whole. */
    async arrived(count) {
      const papers = () => readdirSync(path('paper')).filter((name) => name.endsWith('.pdf'));
      const paths = () => papers().map((name) => path(`paper/${name}`));
      await until(() => papers().length === count && paths().every((pdf) => spawnSync('pdfinfo', [pdf]).status === 0));
      return paths();
    },
  };
}
