import { execFileSync } from 'node:child_process';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import * as openpgp from 'openpgp';
import { expect, onTestFinished, test } from 'vitest';
import { encryptSecret } from '../../../engine/crypto/encrypt.ts';
import { KeyFiles } from '../../../engine/crypto/key-files.ts';
import { corrupt } from '../../../engine/crypto/keys.ts';
import { findProgram, suiteNeeding } from '../../support/needs.ts';
import { SUBMISSION_KEY } from '../../support/recording.ts';
import { tempDir } from '../../support/temp.ts';

const armored = readFileSync(SUBMISSION_KEY, 'utf8');
const rsa = await openpgp.readPrivateKey({ armoredKey: armored });
const keys = new KeyFiles([SUBMISSION_KEY], []);
const plain = Uint8Array.of(1, 2, 3);

function fileOf(content) {
  const path = join(tempDir(), 'key');
  writeFileSync(path, content);
  return path;
}

test('the RSA fast path opens what OpenPGP.js encrypts, under any AES key', async () => {
  const anyKey = fc.constantFrom(16, 24, 32).chain((n) => fc.uint8Array({ minLength: n, maxLength: n }));
  const opens = async (data, binary) => {
    const message = await openpgp.createMessage({ binary });
    const sessionKey = { data, algorithm: `aes${data.length * 8}` };
    const ciphertext = await openpgp.encrypt({ message, sessionKey, encryptionKeys: rsa, format: 'binary' });
    expect([...(await keys.decrypt(ciphertext))]).toEqual([...binary]);
  };
  await fc.assert(fc.asyncProperty(anyKey, fc.uint8Array(), opens), { numRuns: 20 });
});

test('damage to the wrapped key and damage to the body give the same error', async () => {
  const ciphertext = await encryptSecret(plain, rsa);
  const failsAlike = async (index) => {
    const damaged = ciphertext.with(index, ciphertext.at(index) ^ 1);
    await expect(keys.decrypt(damaged)).rejects.toThrow(corrupt().message);
  };
  const places = fc.oneof(fc.integer({ min: 15, max: 250 }), fc.integer({ min: -40, max: -1 }));
  await fc.assert(fc.asyncProperty(places, failsAlike), { numRuns: 20 });
});

test('each of several keys decrypts, whatever its algorithm, and a missing one is told apart', async () => {
  const { privateKey } = await openpgp.generateKey({ userIDs: [{ name: 'Test' }], format: 'object' });
  const both = new KeyFiles([SUBMISSION_KEY, fileOf(privateKey.write())], []);

  for (const key of [rsa, privateKey]) expect(await both.decrypt(await encryptSecret(plain, key))).toEqual(plain);
  await expect(keys.decrypt(await encryptSecret(plain, privateKey))).rejects.toMatchObject({ code: 'no-key' });
});

test.each([
  ['only public', rsa.toPublic().armor(), /only a public key/],
  ['cut off', armored.slice(0, 900), /damaged/],
  ['empty', '', /not an OpenPGP key/],
])('a key file that is %s is refused with the cause', async (_, content, cause) => {
  await expect(new KeyFiles([fileOf(content)], []).unlock()).rejects.toThrow(cause);
});

test('a key pasted from mail, with no-break spaces and CRLF, is read', async () => {
  const pasted = fileOf(armored.replaceAll(' ', '\u00a0').replaceAll('\n', '\r\n'));
  expect(await new KeyFiles([pasted], []).decrypt(await encryptSecret(plain, rsa))).toEqual(plain);
});

suiteNeeding('keys made by GnuPG', { gnupg: findProgram('gpg') }, () => {
  test('a protected key opens with its passphrase only, with or without its primary secret', async () => {
    const home = ['--homedir', tempDir()];
    onTestFinished(() => execFileSync('gpgconf', [...home, '--kill', 'gpg-agent']));
    writeFileSync(join(home[1], 'gpg-agent.conf'), 's2k-count 65536\n');
    const batch = [...home, '--batch', '--pinentry-mode', 'loopback', '--passphrase', 'clé'];
    const gpg = (args, input) => execFileSync('gpg', [...batch, ...args], { input, stdio: 'pipe' });
    gpg(['--quick-generate-key', 'Test', 'future-default', 'default', 'never']);
    const ciphertext = gpg(['--encrypt', '--recipient', 'Test'], plain);

    for (const how of ['--export-secret-keys', '--export-secret-subkeys']) {
      const paths = [fileOf(gpg([how]))];
      await expect(new KeyFiles(paths, ['wrong']).unlock()).rejects.toMatchObject({ code: 'key-locked' });
      expect([...(await new KeyFiles(paths, ['wrong', 'clé']).decrypt(ciphertext))]).toEqual([...plain]);
    }
  });
});

test('a key file whose drive is removed while the engine runs is a passing fault', async () => {
  const path = fileOf(armored);
  const later = new KeyFiles([path], [], true);
  const ciphertext = await encryptSecret(plain, rsa);
  renameSync(path, `${path}.away`);
  await expect(later.decrypt(ciphertext)).rejects.toMatchObject({ code: 'key-unavailable' });
  renameSync(`${path}.away`, path);
  expect(await later.decrypt(ciphertext)).toEqual(plain);
});
