// A synced conversation to export, and stand-ins for the programs that reach drives and other qubes.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { startDemo } from './demo.ts';
import { filesUnder, tempDir } from './temp.ts';

const STAND_INS = fileURLToPath(new URL('export', import.meta.url));

export const PASSPHRASE = 'correct horse';
export const QUBES = { qubes: true, qrexecClient: join(STAND_INS, 'qrexec-client-vm') };
export const TRANSCRIPT = 'export_data/quiet heron/transcript.txt';
export const MEMO = 'export_data/quiet heron/2-quiet heron-doc/memo.txt';

/** Until the test ends, this process and those that it starts find the stand-ins first. */
export function standIns() {
  const folder = tempDir();
  const path = (name) => join(folder, name);
  const read = (name) => (existsSync(path(name)) ? readFileSync(path(name), 'utf8') : '');
  vi.stubEnv('PATH', `${STAND_INS}:${process.env.PATH}`);
  vi.stubEnv('STAND_IN', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  return {
    path,
    read,
    set: (name, text = '') => writeFileSync(path(name), text),
    unset: (name) => rmSync(path(name)),
    calls: () => read('calls').split('\n').filter(Boolean),
    written: (name) => vi.waitUntil(() => read(name), { timeout: 15_000, interval: 10 }),
  };
}

/** A row of lsblk's listing. */
export const block = (name, fields = {}) => ({
  ...{ name: `/dev/${name}`, type: 'part', size: 2 ** 30, rm: false, ro: false },
  ...{ tran: null, fstype: null, mountpoint: null, ...fields },
});

export const stick = (children, fields = {}) => block('stick', { type: 'disk', tran: 'usb', children, ...fields });

/** A locked LUKS stick beside an encrypted internal disk. What is copied to it appears under `root`. */
export function plugDrive(stand = standIns(), { fstype = 'crypto_LUKS', state = 'locked' } = {}) {
  const root = stand.path('drive');
  mkdirSync(root);
  const internal = block('inner', {
    type: 'disk',
    tran: 'sata',
    children: [block('inner1', { fstype: 'crypto_LUKS' })],
  });
  const clear = (mountpoint) => [block('mapper/clear', { type: 'crypt', fstype: 'exfat', mountpoint })];
  for (const [name, children] of Object.entries({ locked: undefined, unlocked: clear(null), mounted: clear(root) })) {
    const blockdevices = [
      internal,
      stick([block('stick1', { fstype, children }), block('stick2', { fstype: 'vfat' })]),
    ];
    stand.set(`listing-${name}`, JSON.stringify({ blockdevices }));
  }
  stand.set('state', state);
  return { ...stand, root, state: () => stand.read('state').trim() };
}

/** Every file under a folder, by its relative path. */
export const contentsOf = (folder, encoding = 'utf8') =>
  Object.fromEntries(filesUnder(folder).map((path) => [relative(folder, path), readFileSync(path, encoding)]));

/** What the system's tar finds in an archive. */
export function unpacked(archive, encoding = 'utf8') {
  const folder = tempDir();
  execFileSync('tar', ['-xz', '-C', folder], { input: archive, env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  return contentsOf(folder, encoding);
}

/** "quiet heron" has sent a message and `memo.txt`, and an engine has both. `options` are the engine's. */
export async function exportDesk({ memo = 'the figures', message = 'See the memo.', ...options } = {}) {
  const demo = await startDemo();
  const source = demo.source('quiet heron');
  await demo.message(source, message);
  const file = await demo.file(source, 'memo.txt', memo);
  const app = await demo.engine(options);
  await app.sync({ files: true });
  return { demo, source, file, app, ...app.commands, selection: { sources: [source.uuid] } };
}
