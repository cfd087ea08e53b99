import { createHash, randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readMessage } from 'openpgp';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ThreadedCipher } from '../../../engine/crypto/threaded-cipher.ts';
import { layerConfig } from '../../../engine/profile/layers.ts';
import { submissionKey } from '../../support/demo.ts';
import { encrypted, strangerKey } from '../../support/pgp.ts';
import { FINGERPRINT } from '../../support/qubes.ts';
import { SUBMISSION_KEY } from '../../support/recording.ts';
import { tempDir } from '../../support/temp.ts';

function cipherWith(settings) {
  const config = layerConfig({ version: 1, server: 'http://127.0.0.1', keys: [SUBMISSION_KEY], ...settings }, 'It');
  const cipher = new ThreadedCipher({ config, passphrases: [] });
  onTestFinished(() => cipher.close());
  return cipher;
}

async function taskFor(packed) {
  const [folder, ciphertext] = [tempDir(), await encrypted(packed)];
  const [ciphertextPath, sealedPath] = [join(folder, 'partial'), join(folder, 'sealed')];
  writeFileSync(ciphertextPath, ciphertext);
  const checksum = createHash('sha256').update(ciphertext).digest('hex');
  return { ciphertextPath, sealedPath, checksum, innerPaths: [], fileKey: randomBytes(32).toString('hex') };
}

test('an abort stops its own file, running or waiting, and no other', async () => {
  const cipher = cipherWith({});
  const gibibyte = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(2 ** 20))));
  const [running, waiting, other] = await Promise.all([gibibyte, gzipSync('a'), gzipSync('bc')].map(taskFor));
  const abort = new AbortController();
  const results = Promise.allSettled([
    cipher.openFile(running, abort.signal),
    cipher.openFile(waiting, abort.signal),
    cipher.openFile(other),
  ]);
  await vi.waitUntil(() => existsSync(running.sealedPath), { timeout: 15_000, interval: 5 });
  abort.abort();

  expect(await results).toMatchObject([
    { reason: { code: 'interrupted' } },
    { status: 'rejected' },
    { value: { size: 2 } },
  ]);
  expect(existsSync(waiting.sealedPath)).toBe(false);
});

test('replies go to every submission key, or only to the reply key', async () => {
  const old = join(tempDir(), 'old');
  writeFileSync(old, strangerKey.armor());
  const keys = [old, SUBMISSION_KEY];
  const recipients = async (settings) => {
    const armoredMessage = await cipherWith({ keys, ...settings }).encryptReply('x', submissionKey.armor());
    return (await readMessage({ armoredMessage })).getEncryptionKeyIDs().map((keyId) => keyId.toHex());
  };
  const oldId = (await strangerKey.getEncryptionKey()).getKeyID().toHex();

  expect(await recipients({})).toContain(oldId);
  expect(await recipients({ replyKey: FINGERPRINT })).not.toContain(oldId);
  await expect(cipherWith({ replyKey: 'A'.repeat(40) }).fingerprints()).rejects.toThrow(/No configured key/);
});
