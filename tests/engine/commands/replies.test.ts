import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { views } from '../../../projections/registry.ts';
import { startDemo } from '../../support/demo.ts';
import { findProgram, suiteNeeding } from '../../support/needs.ts';
import { recordingPath } from '../../support/recording.ts';
import { tempDir } from '../../support/temp.ts';

async function synced(more) {
  const demo = await startDemo();
  const source = demo.source('quiet heron', more);
  await demo.message(source, 'Hello');
  const app = await demo.engine();
  await app.sync();
  return { demo, app, source: source.uuid };
}

suiteNeeding('replies and gpg', { gnupg: findProgram('gpg') }, () => {
  test.each(['source', 'submission'])('gpg decrypts a reply byte for byte with the %s key alone', async (key) => {
    const { demo, app, source } = await synced();
    const text = ' Grüße, 你好 🦜\r\n- dash\n\ntrailing  \n';
    const uuid = await app.commands.reply({ source, text });
    await app.sync();
    const home = tempDir();
    onTestFinished(() => void spawnSync('gpgconf', ['--homedir', home, '--kill', 'all']));
    const passphrase = [
      '--pinentry-mode',
      'loopback',
      '--passphrase-file',
      recordingPath('keys/source.passphrase.txt'),
    ];
    const gpg = (args, input) => spawnSync('gpg', ['--homedir', home, '--batch', ...passphrase, ...args], { input });
    gpg(['--import', recordingPath(`keys/${key}.sec.asc`)]);
    const { status, stdout, stderr } = gpg(['--decrypt'], demo.instance.replies.get(uuid).content);
    expect(status, String(stderr)).toBe(0);
    expect(stdout).toEqual(Buffer.from(text));
  });
});

test.each([
  { what: 'an empty reply', text: ' \n', reason: /empty/, kept: 'Typed' },
  { what: 'an over-long reply', text: 'x'.repeat(100_001), reason: /100001 characters/ },
  { what: 'a reply to a source without a key', text: 'Typed on', reason: /no public key/, more: { key: null } },
])('$what is refused with the reason, and what was typed is kept', async ({ text, reason, more, kept }) => {
  const { app, source } = await synced(more);
  await app.commands.compose({ source, text: 'Typed' });
  await expect(app.commands.reply({ source, text, composed: true })).rejects.toThrow(reason);
  expect(app.view(views.outbox)).toEqual([]);
  expect(app.view(views.source, { source }).composition).toBe(kept ?? text);
});

test('a composition survives a restart, marks the list, and is hidden from another journalist', async () => {
  const { demo, app: first, source } = await synced();
  await first.commands.compose({ source, text: 'Half a' });
  const app = await first.reopen();
  const shown = () => [app.view(views.sources)[0].hasComposition, app.view(views.source, { source }).composition];
  expect(shown()).toEqual([true, 'Half a']);
  await app.signIn(demo.colleague);
  expect(shown()).toEqual([false, '']);
  await app.signIn();
  expect(shown()).toEqual([true, 'Half a']);
  await app.commands.reply({ source, text: 'Half a reply', composed: true });
  expect(shown()).toEqual([false, '']);
});
