import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generateKey, readKey } from 'openpgp';
import { expect, test } from 'vitest';
import { writeConfig } from '../../engine/profile/config-file.ts';
import { readConfig } from '../../engine/profile/layers.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { conversation } from '../../projections/views/conversation.ts';
import { journalists } from '../../projections/views/journalists.ts';
import { sources } from '../../projections/views/sources.ts';
import { encryptText } from '../../tools/demo-server/encrypt.ts';
import { startDemo } from '../support/demo.ts';
import { filesUnder, tempDir } from '../support/temp.ts';

test('S3: files that a colleague deletes leave the screen and the disk', async () => {
  const demo = await startDemo();
  const [a, b] = [demo.source(), demo.source()];
  await demo.message(a, 'stays');
  const file = await demo.file(a, 'a.txt', 'one');
  await demo.file(b, 'b.txt', 'two');
  const app = await demo.engine();
  await app.sync({ files: true });
  const stored = () => filesUnder(join(app.profile, 'files'));
  expect(stored()).toHaveLength(2);
  demo.instance.deleteItem(file);
  demo.instance.markDeleted(b);
  await app.sync();
  expect(app.view(sources)).toMatchObject([{ uuid: a.uuid }]);
  expect(app.view(conversation, { source: a.uuid })).toMatchObject([{ text: 'stays' }]);
  await expect.poll(stored).toEqual([]);
});

test('S15: replies follow a renamed account and outlive a deleted one', async () => {
  const demo = await startDemo();
  const source = demo.source();
  await demo.message(source, 'hello');
  await demo.reply(source, 'first', demo.journalist);
  await demo.reply(source, 'second');
  const app = await demo.engine();
  await app.sync();
  demo.journalist.lastName = 'Bhaer';
  demo.instance.deleteAccount(demo.colleague);
  await app.sync();
  expect(app.view(conversation, { source: source.uuid }).slice(1)).toMatchObject([
    { authorName: 'Jo Bhaer' },
    { text: 'second', authorName: null },
  ]);
  expect(JSON.stringify([app.view(journalists), ...app.journal.read()])).not.toContain('Lane');

  const creditedToNobody = (_request, handle) => {
    const answer = handle();
    return { ...answer, body: answer.body.replace(/(?<="journalist_uuid":)"[^"]+"/g, 'null') };
  };
  await demo.reply(source, 'third', demo.journalist);
  demo.intercept(/v1\/replies$|v2\/data$/, creditedToNobody);
  expect(await app.sync()).toMatchObject({ error: null });
  expect(app.view(conversation, { source: source.uuid }).at(-1)).toMatchObject({
    text: 'third',
    author: null,
    authorName: null,
  });
});

test('S19: whatever name a gzip header holds, the file gets a safe one', async () => {
  const demo = await startDemo();
  const source = demo.source();
  for (const name of ['memo.pdf', '', '   ', '../x.txt', '/absolute/x.txt', 'a\nb'])
    await demo.file(source, name, 'content');
  const app = await demo.engine();
  await app.sync({ files: true });
  const names = app.view(conversation, { source: source.uuid }).map(({ fileName }) => fileName);
  expect(names).toEqual(['memo.pdf', ...Array(5).fill(expect.stringMatching(/^[^\s./][^/\n]*$/))]);

  const outer = tempDir();
  const directory = join(outer, 'saved');
  for (const { uuid } of source.items) await app.commands.save({ item: uuid, directory });
  expect(filesUnder(outer).map((path) => [dirname(path), readFileSync(path, 'utf8')])).toEqual(
    Array(6).fill([directory, 'content']),
  );
});

test('S18: items for a missing key say that decryption failed, and open once the key is added', async () => {
  const demo = await startDemo();
  const source = demo.source();
  const { privateKey, publicKey } = await generateKey({ userIDs: [{ name: 'older key' }] });
  const older = await readKey({ armoredKey: publicKey });
  for (const kind of ['message', 'reply']) demo.raw(source, kind, await encryptText(kind, [older]));
  await demo.message(source, 'fine');
  const app = await demo.engine();
  const items = ({ view }) => view(conversation, { source: source.uuid });
  expect(await app.sync()).toMatchObject({ error: null, failedItems: 2 });
  expect(items(app).map(({ state }) => state)).toEqual(['decryption-failed', 'decryption-failed', 'ready']);

  const [paths, key] = [profilePaths(app.profile), join(tempDir(), 'older.asc')];
  writeFileSync(key, privateKey);
  const config = readConfig(paths);
  writeConfig(paths, { ...config, keys: [...config.keys, key] });
  const reopened = await app.reopen();
  await reopened.sync();
  expect(items(reopened).map(({ text }) => text)).toEqual(['message', 'reply', 'fine']);
});

test('S22: a time without a zone is read as UTC and shown in local time', async () => {
  const demo = await startDemo();
  const source = demo.source('quiet heron');
  await demo.message(source, 'hello');
  const withoutZone = (_request, handle) => {
    const answer = handle();
    return { ...answer, body: answer.body.replace(/(?<="last_updated":")[^"]+/, '2025-03-04T02:30:00.123456') };
  };
  demo.intercept(/v1\/sources$|v2\/data$/, withoutZone);
  const { username, passphrase, code } = demo.credentials();
  const [tipdesk, env] = [await demo.cli(), { TZ: 'America/Los_Angeles' }];
  await tipdesk.ok(['sync', '--user', username], { env, input: `${passphrase}\n${code}\n` });
  for (const args of [['sources'], ['show', 'quiet heron']])
    expect((await tipdesk.ok(args, { env })).stdout).toContain('3 Mar 2025, 18:30');
});
