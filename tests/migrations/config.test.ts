import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONFIG_VERSION, settingFaults } from '../../engine/profile/config.ts';
import { readConfigFile } from '../../engine/profile/config-file.ts';
import { readConfig } from '../../engine/profile/layers.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { configMigrations } from '../../migrations/config/index.ts';
import { tempDir } from '../support/temp.ts';

/** By format: the same user's whole file. A new format adds its own, which is then the test of its migration. */
const FILES = {
  1: {
    version: 1,
    server: 'https://securedrop.example.org',
    proxy: 'socks5://me:secret@127.0.0.1:9050',
    keys: ['~/clé.asc'],
    pollSeconds: 120,
    remoteDeletion: 'ask',
  },
};

function profileWith(settings) {
  const paths = profilePaths(tempDir());
  const text = JSON.stringify(settings);
  writeFileSync(paths.config, text);
  const now = () => readFileSync(paths.config, 'utf8');
  return { paths, now, untouched: () => now() === text };
}

test('every format has a migration that leads to it, and a file that tests it', () => {
  expect(configMigrations).toHaveLength(CONFIG_VERSION - 1);
  expect(Object.keys(FILES).map(Number)).toEqual(Array.from({ length: CONFIG_VERSION }, (_, index) => index + 1));
  expect(settingFaults(FILES[CONFIG_VERSION])).toEqual([]);
});

test.each(Object.keys(FILES))("a file in format %s becomes the same user's file of today", (version) => {
  expect(readConfigFile(profileWith(FILES[version]).paths)).toEqual(FILES[CONFIG_VERSION]);
});

const rename = ({ poll, ...rest }) => ({ ...rest, pollMinutes: poll });
const rescale = ({ pollMinutes, ...rest }) => ({ ...rest, pollSeconds: pollMinutes * 60 });
const format = { migrations: [rename, rescale], isValid: () => true };
const UPGRADED = { version: 3, mine: 'kept', pollSeconds: 120 };

test.each([{ poll: 2 }, { version: 1, poll: 2 }, { version: 2, pollMinutes: 2 }])(
  "%j is upgraded on disk, once, with the user's values",
  (old) => {
    const { paths, now } = profileWith({ ...old, mine: 'kept' });
    expect(readConfigFile(paths, format)).toEqual(UPGRADED);
    expect(JSON.parse(now())).toEqual(UPGRADED);
    const { ino, mode } = statSync(paths.config);
    expect(readConfigFile(paths, format)).toEqual(UPGRADED);
    expect([statSync(paths.config).ino, mode & 0o777, readdirSync(paths.directory)]).toEqual([
      ino,
      0o600,
      ['config.json'],
    ]);
  },
);

test('a migration that fails midway leaves the file alone', () => {
  const { paths, untouched } = profileWith({ poll: 2 });
  const migrations = [rename, () => JSON.parse('{')];
  expect(() => readConfigFile(paths, { ...format, migrations })).toThrow(/from format 1 to 3.*It was not changed/);
  expect(untouched()).toBe(true);
});

test('an upgrade whose result is not valid is not written', () => {
  const { paths, untouched } = profileWith({ poll: 2 });
  readConfigFile(paths, { ...format, isValid: () => false });
  expect(untouched()).toBe(true);
});

test('an upgrade that cannot be written is still used', () => {
  const { paths, untouched } = profileWith({ poll: 2, mine: 'kept' });
  mkdirSync(`${paths.config}.${process.pid}.new`);
  expect(readConfigFile(paths, format)).toEqual(UPGRADED);
  expect(untouched()).toBe(true);
});

test.each([
  [CONFIG_VERSION + 1, /newer version/],
  ['1', /without quotes/],
  [0, /names no format/],
])('a file of version %j is refused and left alone', (version, cause) => {
  const { paths, untouched } = profileWith({ ...FILES[1], version });
  expect(() => readConfig(paths)).toThrow(cause);
  expect([untouched(), existsSync(paths.journal)]).toEqual([true, false]);
});
