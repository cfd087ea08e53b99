import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { tempDir } from './temp.ts';

export const FINGERPRINT = '14C88B23D2062AE02B7F36B8E243A2E10E90321A';

/** A GnuPG home with these key files in it, whose pinentry only leaves a mark that it was opened. */
export function keyRing(...files) {
  const home = mkdtempSync(join(tmpdir(), 'tipdesk-ring-'));
  const [pinentry, mark] = [join(home, 'pinentry'), join(home, 'prompted')];
  writeFileSync(pinentry, `#!/bin/sh\ntouch ${mark}\n`, { mode: 0o700 });
  writeFileSync(join(home, 'gpg-agent.conf'), `pinentry-program ${pinentry}\n`);
  const gpg = (args, input) => execFileSync('gpg', ['--homedir', home, '--batch', ...args], { input, stdio: 'pipe' });
  gpg(['--import', ...files]);
  return {
    home,
    gpg,
    prompted: () => existsSync(mark),
    remove() {
      execFileSync('gpgconf', ['--homedir', home, '--kill', 'all']);
      rmSync(home, { recursive: true, force: true });
    },
  };
}

/** Makes this process, and those it starts, look like a qube until the test ends. `db` is what QubesDB holds. */
export function onQubes(db = {}, ring = null) {
  const folder = tempDir();
  const path = (name) => join(folder, name);
  mkdirSync(path('vm-config'));
  for (const [name, value] of Object.entries(db)) writeFileSync(path(`vm-config/${name}`), `${value}\n`);
  vi.stubEnv('PATH', `${fileURLToPath(new URL('qubes', import.meta.url))}:${process.env.PATH}`);
  vi.stubEnv('STAND_IN', folder);
  vi.stubEnv('KEY_QUBE_RING', ring?.home);
  vi.stubEnv('QUBES_ENV_SOURCED', '1');
  onTestFinished(() => vi.unstubAllEnvs());
  const read = (name) => readFileSync(path(name), 'utf8');
  return {
    read,
    set: (name) => writeFileSync(path(name), ''),
    unset: (name) => rmSync(path(name)),
    /** What a stand-in writes to this file, once it has. */
    written: (name) => vi.waitUntil(() => existsSync(path(name)) && read(name), { timeout: 15_000 }),
  };
}
