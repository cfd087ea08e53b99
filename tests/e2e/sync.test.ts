import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCli } from '../support/cli.ts';
import { startDemo } from '../support/demo.ts';
import { recordingPath } from '../support/recording.ts';
import { filesUnder, tempDir } from '../support/temp.ts';

async function interruptedSync(pattern, signal) {
  const demo = await startDemo();
  const source = demo.source();
  await demo.message(source, 'hello');
  await demo.file(source, 'memo.txt', 'content');
  const profile = await demo.profile();
  const reached = demo.intercept(pattern, (_request, handle) => ({ ...handle(), cutAfter: 20, stall: true }));
  const { username, passphrase, code } = demo.credentials();
  const { child, done } = startCli(['sync', '--files', '--user', username, '--profile', profile], {
    input: `${passphrase}\n${code}\n`,
  });
  await reached;
  child.kill(signal);
  return { demo, source, profile, ...(await done) };
}

test.each([/v1\/sources$|v2\/data$/, /download/])(
  'after kill -9 during %s the next run finishes the work',
  async (pattern) => {
    const { demo, source, profile } = await interruptedSync(pattern, 'SIGKILL');
    const app = await demo.engine({ profile });
    await app.sync({ files: true });
    expect(app.view(app.store.views.get('conversation'), { source: source.uuid })).toMatchObject([
      { text: 'hello' },
      { fileName: 'memo.txt', state: 'ready' },
    ]);
  },
);

test('kill -9 at one point after another loses nothing, doubles nothing, and never blocks the next run', async () => {
  const demo = await startDemo();
  const sources = [demo.source(), demo.source(), demo.source()];
  await demo.message(sources[0], 'first');
  const before = await demo.engine();
  await before.sync();
  await before.commands.reply({ source: sources[0].uuid, text: 'written before the crashes' });
  await before.close();
  for (const source of sources) {
    for (let n = 0; n < 8; n++) await demo.message(source, `message ${n}`);
    await demo.file(source, 'memo.txt', 'content');
  }

  // Each run dies as the server acts on a later request, and by then the engine may be anywhere in its own work.
  for (const fatal of [2, 3, 5, 8, 13, 21]) {
    const { username, passphrase, code } = demo.credentials();
    const input = `${passphrase}\n${code}\n`;
    const { child, done } = startCli(['sync', '--files', '--user', username, '--profile', before.profile], { input });
    let count = 0;
    demo.server.intercept = () => void (++count === fatal && child.kill('SIGKILL'));
    expect([null, 0]).toContain((await done).status);
  }
  demo.server.intercept = null;
  const after = await demo.engine({ profile: before.profile });
  expect(await after.sync({ files: true })).toMatchObject({ error: null, unsentActions: 0, failedItems: 0 });
  expect(demo.instance.replies.size).toBe(1);
  for (const { uuid, items } of sources) {
    const shown = after.view(after.store.views.get('conversation'), { source: uuid });
    expect(shown).toMatchObject([...items].map((item) => ({ uuid: item.uuid, state: 'ready' })));
  }
  expect(filesUnder(join(before.profile, 'files'))).toHaveLength(3);
});

test('Ctrl-C revokes the token', async () => {
  const { demo, status } = await interruptedSync(/download/, 'SIGINT');
  expect([status, demo.instance.accounts.tokens.size]).toEqual([130, 0]);
});

test('a refused sign-in exits 3 and wrong usage exits 2', async () => {
  const tipdesk = await (await startDemo()).cli();
  const refused = await tipdesk.run(['sync', '--user', 'journalist'], { input: 'wrong\n000000\n' });
  expect(refused).toMatchObject({ status: 3, stderr: expect.stringContaining('Sign-in refused') });
  expect((await tipdesk.run(['sync'])).status).toBe(2);
});

test('control characters from a source or the server reach no terminal', async () => {
  const demo = await startDemo();
  const noise = 'loud\x1b[2J\x07\x9b\u202e';
  const source = demo.source(noise);
  await demo.file(source, 'a\x1b[2J.txt', 'content');
  await demo.message(source, `${noise}\rover`);
  const app = await demo.engine();
  await app.sync({ files: true });
  await app.close();
  const tipdesk = await demo.cli({ profile: app.profile });
  for (const args of [['sources'], ['show', source.uuid], ['search', 'loud'], ['view', 'sources']]) {
    const { stdout, stderr } = await tipdesk.ok(args);
    expect(stdout).toContain('loud');
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
});

test('a protected key opens with --key-passphrase-file, and says so without it', async () => {
  const tipdesk = await (await startDemo()).cli({ settings: { keys: [recordingPath('keys/source.sec.asc')] } });
  expect(await tipdesk.run(['sources'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--key-passphrase-file'),
  });
  const file = join(tempDir(), 'passphrases');
  writeFileSync(file, `another\r\n${readFileSync(recordingPath('keys/source.passphrase.txt'))}\r\n`);
  await tipdesk.ok(['sources', '--key-passphrase-file', file]);
});

test('view --watch prints what a sync in another process brings', async () => {
  const demo = await startDemo();
  await demo.message(demo.source('quiet heron'), 'hello');
  const tipdesk = await demo.cli();
  const { output } = startCli(['view', 'sources', '--watch', '--json', '--profile', tipdesk.profile]);
  await expect.poll(() => output.stdout, { timeout: 10_000 }).toBe('[]\n');
  await tipdesk.sync();
  await expect.poll(() => output.stdout).toContain('quiet heron');
  expect(demo.instance.accounts.tokens.size).toBe(0);
});
