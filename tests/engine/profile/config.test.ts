import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { configSchema, SETTING_NAMES } from '../../../engine/profile/config.ts';
import { editConfig } from '../../../engine/profile/edit.ts';
import { readConfig } from '../../../engine/profile/layers.ts';
import { overviewOf } from '../../../engine/profile/overview.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { settingsFrom } from '../../../engine/profile/setting-text.ts';
import { FINGERPRINT, onQubes } from '../../support/qubes.ts';
import { tempDir } from '../../support/temp.ts';

function profileWith(settings) {
  const paths = profilePaths(tempDir());
  const whole = { server: 'http://127.0.0.1:1', keys: ['/key'], ...settings };
  writeFileSync(paths.config, typeof settings === 'string' ? settings : JSON.stringify(whole));
  return paths;
}

test('the manual has a row for every setting, with its default', () => {
  const rows = readFileSync('docs/configuration.md', 'utf8').split('\n');
  const documented = (name) => {
    const standard = configSchema.shape[name].safeParse(undefined).data ?? [];
    return rows.some((row) => row.startsWith(`| \`${name}\` | ${Array.isArray(standard) ? '' : `\`${standard}\``}`));
  };
  expect(SETTING_NAMES.filter((name) => !documented(name))).toEqual([]);
});

test.each([
  [{ pollSecs: 5 }, 'pollSecs: is not a setting (the nearest is pollSeconds)'],
  [{ key: [] }, 'the nearest is keys'],
  [{ PROXY_VM: 'p' }, 'the nearest is proxyVm'],
  [{ remoteDeletion: 'Erased' }, 'remoteDeletion: must be erase or ask (the nearest is erase)'],
  [{ pollSeconds: '3' }, 'pollSeconds: must be a number (write 3, without quotes)'],
  [{ downloadRetryLimit: '3' }, 'write 3, without quotes'],
  [{ downloadRetryLimit: 2.7 }, 'must be a whole number (the nearest is 3)'],
  [{ qubes: 'true' }, 'qubes: must be true or false (write true, without quotes)'],
  [{ pollSeconds: 0 }, 'must be at least 1'],
  [{ keys: '/key' }, 'keys: must be a list'],
  [{ proxy: null }, 'leave the setting out'],
  ['{\r\n  "keys": [],\r\n}', 'line 3, column 1'],
  ['{\n "proxy": socks5://me:secret@host\n}', /line 2, column 11(?!.*secret)/],
  ['{"qubes": true,\n"qubes": false}', 'line 2, column 1: "qubes" is set twice'],
  ['[]', 'one object'],
  ['', 'it is empty'],
])('a file with %j is refused with what to write', (settings, cause) => {
  expect(() => readConfig(profileWith(settings))).toThrow(cause);
});

test.each([
  ['pollsecond=3', 'the nearest is pollSeconds'],
  ['remoteDeletion=aks', 'the nearest is ask'],
  ['qubes=no', 'the nearest is false'],
  ['pollSeconds=soon', 'must be a number'],
  ['pollSeconds', 'KEY=VALUE'],
  ['version=2', 'only Tipdesk changes'],
])('the flag %s is refused with what to write', (pair, cause) => {
  expect(() => settingsFrom([pair])).toThrow(cause);
});

test('typed values take the type of their setting, and paths start from the working folder', () => {
  const pairs = ['pollSeconds=5', 'printer=5', 'qubes=TRUE', 'keys=a', 'keys=~/b', 'proxyCommand=ssh "a b"', 'proxy='];
  expect(settingsFrom(pairs)).toStrictEqual({
    pollSeconds: 5,
    printer: '5',
    qubes: true,
    keys: [resolve('a'), join(homedir(), 'b')],
    proxyCommand: ['ssh', 'a b'],
    proxy: undefined,
  });
});

test('paths in the file start from the home folder or the profile', () => {
  const paths = profileWith({ keys: ['~/a', 'b'], proxyCommand: ['./c', './d'], qrexecClient: 'e' });
  expect(readConfig(paths)).toMatchObject({
    keys: [join(homedir(), 'a'), join(paths.directory, 'b')],
    proxyCommand: [join(paths.directory, 'c'), './d'],
    qrexecClient: 'e',
  });
});

test('flags win over QubesDB, and each value tells where it comes from', () => {
  onQubes({ SD_DOWNLOAD_RETRY_LIMIT: 6, SD_SUBMISSION_KEY_FPR: FINGERPRINT });
  const paths = profileWith('{"downloadRetryLimit": 4, "pollSeconds": 9}');
  expect(overviewOf(paths).settings).toMatchObject({
    downloadRetryLimit: { value: 6, from: 'QubesDB SD_DOWNLOAD_RETRY_LIMIT' },
    fingerprints: { value: [FINGERPRINT], from: 'QubesDB SD_SUBMISSION_KEY_FPR' },
    pollSeconds: { value: 9, from: 'file' },
    proxyVm: { value: 'sd-proxy', from: 'default' },
  });
  const limitWith = (flags) => overviewOf(paths, flags).settings.downloadRetryLimit;
  expect(limitWith({ downloadRetryLimit: 1 })).toEqual({ value: 1, from: 'flag' });
  expect(limitWith({ qubes: false })).toEqual({ value: 4, from: 'file' });
});

test.each([
  { proxy: 'socks5://me:hunter@2 x@127.0.0.1:9050' },
  { proxy: 'me:hunter 2@127.0.0.1' },
  { proxi: 'socks5://me:hunter2@127.0.0.1:9050' },
  { proxyCommand: ['relay', '--via=socks5://me:hunter2@127.0.0.1:9050'] },
])('the password in %j is never shown', (settings) => {
  expect(JSON.stringify(overviewOf(profileWith(settings)))).not.toContain('hunter');
});

test('a file with several faults is mended in one change, and never written while one is left', async () => {
  const paths = profileWith({ pollSecs: 5, qubes: 'no' });
  const before = readFileSync(paths.config, 'utf8');
  expect(overviewOf(paths).faults).toHaveLength(2);
  await expect(editConfig(paths, { qubes: false })).rejects.toThrow(/Nothing was changed.*pollSecs/);
  await expect(editConfig(paths, { qubes: false, pollSecs: undefined, server: undefined })).rejects.toThrow(/server/);
  expect(readFileSync(paths.config, 'utf8')).toBe(before);
  await editConfig(paths, settingsFrom(['pollSecs=', 'qubes=false'], ['pollSecs']));
  expect(overviewOf(paths).faults).toEqual([]);
});
