import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { conversation } from '../../../projections/views/conversation.ts';
import { search } from '../../../projections/views/search.ts';
import { startDemo } from '../../support/demo.ts';
import { armored, COMPRESSED, encrypted, flipped, strangerKey } from '../../support/pgp.ts';
import { bytesUnder, filesUnder, tempDir } from '../../support/temp.ts';

/** Submits a message, or with a name a file, and syncs. */
async function receive(content, name) {
  const demo = await startDemo();
  const source = demo.source();
  await (name ? demo.file(source, name, content) : demo.message(source, content));
  const first = await demo.engine({ settings: { maxUnpackedMiB: 1 } });
  await first.sync({ files: true });
  const app = await first.reopen();
  const [item] = app.view(conversation, { source: source.uuid });
  const save = (asReceived) => app.commands.save({ item: item.uuid, directory: tempDir(), asReceived });
  return { app, item, save, stored: () => filesUnder(join(app.profile, 'files')) };
}

async function wrapped(text, times) {
  return times === 0 ? text : armored(await wrapped(text, times - 1));
}

test('a message is opened, found by its words, and kept as received too', async () => {
  const sent = `\n ${await armored('the ledger')}P.S. Hurry`;
  const { app, item } = await receive(sent);
  expect(item).toMatchObject({
    text: 'the ledger\nP.S. Hurry',
    textAsReceived: sent,
    innerLayers: 1,
    innerProblem: null,
  });
  expect(app.view(search, { text: 'ledger' })).toHaveLength(1);
});

test('three layers are opened, and a fourth is not', async () => {
  expect((await receive(await wrapped('core', 3))).item).toMatchObject({
    text: 'core',
    innerLayers: 3,
    innerProblem: null,
  });
  const { item } = await receive(await wrapped('core', 4));
  expect(item).toMatchObject({ innerLayers: 3, innerProblem: expect.stringMatching(/more times/) });
  expect(item.text).toMatch(/^-----BEGIN/);
});

test.each([
  ['for another key', () => armored('x', { encryptionKeys: strangerKey }), /key that this profile lacks/],
  ['cut off', async () => (await armored('x')).slice(0, 300), /damaged/],
  ['under a passphrase', () => armored('x', { encryptionKeys: [], passwords: ['p'] }), /^null$/],
  ['only quoted', async () => `Is this right?\n${await armored('x')}`, /^null$/],
])('a message that is %s is kept as received', async (_, make, explanation) => {
  const text = await make();
  const { item } = await receive(text);
  expect(item).toMatchObject({ state: 'ready', text, textAsReceived: null, innerLayers: 0 });
  expect(`${item.innerProblem}`).toMatch(explanation);
});

test('a file is opened, not gunzipped again, sealed in both forms, and erased in both', async () => {
  const content = gzipSync(randomBytes(400_000));
  const sent = await armored(await encrypted(content));
  const { app, item, save, stored } = await receive(sent, 'a.tar.gz.GPG.asc');
  expect(item).toMatchObject({
    fileName: 'a.tar.gz',
    size: content.length,
    innerLayers: 2,
    sizeAsReceived: sent.length,
  });
  expect(content.equals(readFileSync(await save(false)))).toBe(true);
  const original = await save(true);
  expect([basename(original), readFileSync(original, 'utf8') === sent]).toEqual(['a.tar.gz.GPG.asc', true]);
  expect(stored()).toHaveLength(2);
  expect(bytesUnder(app.profile).includes(content.subarray(100, 132))).toBe(false);

  await app.commands.deleteItems({ items: [item.uuid] });
  await app.sync();
  expect(stored()).toEqual([]);
});

test.each([
  ['for another key', () => encrypted('x', { encryptionKeys: strangerKey }), /lacks/],
  ['damaged at its end', async () => flipped(await encrypted(randomBytes(600_000)), -1), /damaged/],
  ['a compression bomb', () => encrypted(Buffer.alloc(20 * 2 ** 20), COMPRESSED), /maxUnpackedMiB/],
])('a file that is %s is kept as received, and nothing else of it', async (_, make, explanation) => {
  const sent = await make();
  const { item, save, stored } = await receive(sent, 'a.gpg');
  expect(item).toMatchObject({ state: 'ready', fileName: 'a.gpg', fileNameAsReceived: null });
  expect(item.innerProblem).toMatch(explanation);
  expect(sent.equals(readFileSync(await save(false)))).toBe(true);
  expect(stored()).toHaveLength(1);
});

test('a gzip bomb is refused at the configured cap, and leaves only its ciphertext', async () => {
  const { item, stored } = await receive(Buffer.alloc(20 * 2 ** 20), 'bomb');
  expect(item).toMatchObject({ state: 'decryption-failed', error: { code: 'too-large' } });
  expect(stored()).toEqual([expect.stringMatching(/\.partial$/)]);
});
