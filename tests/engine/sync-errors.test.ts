import { readFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeConfig } from '../../engine/profile/config-file.ts';
import { readConfig } from '../../engine/profile/layers.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { sources } from '../../projections/views/sources.ts';
import { startDemo } from '../support/demo.ts';
import { recordingPath } from '../support/recording.ts';

test('a wrong URL and an oversized answer each name the cause', async () => {
  const demo = await startDemo();
  const lost = await demo.engine({ settings: { server: `${demo.url}/elsewhere` } });
  await expect(lost.signIn()).rejects.toThrow(/check the server URL/);
  const app = await demo.engine();
  for (const status of [403, 404]) {
    demo.intercept(/token/, () => ({ status, headers: { 'content-type': 'text/html' }, body: '<html>' }));
    await expect(app.signIn()).rejects.toThrow(/no SecureDrop Journalist API at this URL/);
  }
  demo.intercept(/token/, () => ({ status: 200, headers: {}, body: ' '.repeat(2 ** 21) }));
  await expect(app.signIn()).rejects.toMatchObject({ code: 'too-large' });
  await demo.server.close();
  await expect(app.signIn()).rejects.toThrow(/Could not reach the server/);
});

test('a public-only key, a wrong key and a newer profile each name the cause', async () => {
  const demo = await startDemo();
  await expect(demo.profile({ keys: [recordingPath('keys/submission.pub.asc')] })).rejects.toThrow(/public/);
  const profile = await demo.profile();
  const paths = profilePaths(profile);
  const config = readConfig(paths);
  writeConfig(paths, { ...config, keys: [recordingPath('keys/source.sec.asc')] });
  const passphrases = [readFileSync(recordingPath('keys/source.passphrase.txt'), 'utf8')];
  await expect(demo.engine({ profile, passphrases })).rejects.toThrow(/sealed to/);
  writeConfig(paths, config);
  const database = new Database(paths.journal);
  database.pragma('user_version = 999');
  database.close();
  await expect(demo.engine({ profile })).rejects.toThrow(/newer version/);
});

test('a journal that cannot grow says that the disk is full, stays readable and recovers', async () => {
  const demo = await startDemo();
  await demo.message(demo.source(), 'hello');
  const pragma = vi.spyOn(Database.prototype, 'pragma');
  onTestFinished(() => pragma.mockRestore());
  const app = await demo.engine();
  const database = pragma.mock.contexts.findLast(({ name }) => name === profilePaths(app.profile).journal);
  await app.sync();
  // SQLite then fails with SQLITE_FULL, as it does on a full disk.
  database.pragma('max_page_count = 1');
  await demo.message(demo.source(), 'long '.repeat(20_000));
  expect((await app.sync()).error).toMatchObject({ code: 'disk-full' });
  expect(app.view(sources).map(({ preview }) => preview?.text)).toContain('hello');
  database.pragma('max_page_count = 1000000');
  expect((await app.sync()).error).toBeNull();
  expect(app.view(sources).map(({ preview }) => preview.state)).toEqual(['ready', 'ready']);
});
