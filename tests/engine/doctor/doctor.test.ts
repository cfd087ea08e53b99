import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkSpace } from '../../../engine/doctor/disk.ts';
import { examine } from '../../../engine/doctor/doctor.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { startDemo } from '../../support/demo.ts';
import { strangerKey } from '../../support/pgp.ts';
import { SUBMISSION_KEY } from '../../support/recording.ts';
import { tempDir } from '../../support/temp.ts';

const ONION = `${'a'.repeat(56)}.onion`;

/** On a computer without any optional package. */
async function findingsFor(profile, options = {}) {
  vi.stubEnv('PATH', tempDir());
  onTestFinished(() => vi.unstubAllEnvs());
  const findings = [];
  for await (const finding of examine({ profile, ...options })) findings.push(finding);
  expect(findings.filter(({ level, mend }) => /warning|fault/.test(level) && !mend)).toEqual([]);
  expect(JSON.stringify(findings)).not.toMatch(/aaaa|hunter2/);
  const at = (wanted) => findings.filter(({ level }) => level === wanted);
  const told = (level) => at(level).map(({ check, message, mend }) => `${check}: ${message} ${mend}`);
  return { faults: told('fault'), warnings: told('warning').join('\n') };
}

test('a sound profile has no fault, and the server gets one request without a token', async () => {
  const demo = await startDemo();
  const { faults, warnings } = await findingsFor(await demo.profile());
  expect(faults).toEqual([]);
  expect(demo.requests()).toEqual(['GET /api/v1/']);
  for (const name of ['gnupg', 'cups-client pango1.0-tools', 'udisks2', 'gjs gir1.2-gtk-4.0']) {
    expect(warnings).toContain(`apt install ${name}`);
  }
});

test('offline, nothing is contacted', async () => {
  const demo = await startDemo();
  expect((await findingsFor(await demo.profile(), { offline: true })).faults).toEqual([]);
  expect(demo.requests()).toEqual([]);
});

test('a key that is readable by others, and lies bare beside the profile, is warned of', async () => {
  const profile = await (await startDemo()).profile();
  const key = join(profile, '..', 'key.asc');
  copyFileSync(SUBMISSION_KEY, key);
  chmodSync(key, 0o644);
  const { warnings } = await findingsFor(profile, { settings: { keys: [key] } });
  expect(warnings).toMatch(/chmod 600 .*key\.asc\n.*no passphrase and lies beside the profile/);
});

test.each([
  ['settings: .*line 1', ({ config }) => writeFileSync(config, `{"server": ${ONION}`)],
  ['settings: .*tipdesk init', ({ directory }) => rmSync(directory, { recursive: true })],
  ['permissions: .*chmod 700', ({ directory }) => chmodSync(directory, 0o755)],
  ['key: .*is damaged', ({ journal }) => writeFileSync(journal, 'not a database, though long enough')],
  ['key: .*does not exist', () => ({ keys: [`/nowhere/${ONION}`] })],
  [
    'key: Wrong key',
    ({ directory }) => {
      writeFileSync(join(directory, 'other'), strangerKey.armor());
      return { keys: [join(directory, 'other')] };
    },
  ],
  ['projections: .*absent.mjs', () => ({ projections: ['absent.mjs'] })],
  ['proxy: .*onion service', () => ({ server: `http://${ONION}` })],
  ['proxy: .*cannot be run', () => ({ proxyCommand: ['/nowhere'] })],
  [
    'proxy: No SOCKS5 proxy answers',
    async (_paths, demo) => {
      await demo.server.close();
      return { server: `http://${ONION}`, proxy: demo.url.replace('http://', 'socks5://me:hunter2@') };
    },
  ],
  ['proxy: .*not a SOCKS5', (_paths, demo) => ({ proxy: demo.url.replace('http', 'socks5') })],
  ['server: .*not as SecureDrop', (_paths, demo) => ({ server: `${demo.url}/elsewhere` })],
  ['server: Could not reach', async (_paths, demo) => void (await demo.server.close())],
])('the one fault is found: %s', async (expected, damage) => {
  const demo = await startDemo();
  const profile = await demo.profile();
  const settings = await damage(profilePaths(profile), demo);
  expect((await findingsFor(profile, { settings })).faults).toEqual([expect.stringMatching(expected)]);
});

test('little space is a warning, and next to none a fault', () => {
  const levelAt = (mebibytes) => checkSpace(profilePaths('.'), { bavail: mebibytes, bsize: 2 ** 20 })[0].level;
  expect([10, 500, 5000].map(levelAt)).toEqual(['fault', 'warning', 'ok']);
});
