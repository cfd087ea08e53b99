import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { createMessage, decryptSessionKeys, encrypt, readMessage, readPrivateKey } from 'openpgp';
import { expect, test } from 'vitest';
import { KeyFiles } from '../../../engine/crypto/key-files.ts';
import { leadingSessionKeys } from '../../../engine/crypto/packets.ts';
import { decryptPlainShape, isPlainShape } from '../../../engine/crypto/plain-shape.ts';
import { submissionKey } from '../../support/demo.ts';
import { bodyOf, SUBMISSION_KEY, step } from '../../support/recording.ts';

const sessionKey = { algorithm: 'aes256', data: Buffer.alloc(32, 7) };

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** By OpenPGP.js. A stream gives lengths in parts, at both levels. */
async function encrypted(content, streamed, options = {}) {
  const message = await createMessage({
    binary: streamed ? ReadableStream.from(inChunks(content, 700)) : content,
    filename: 'name',
  });
  const result = await encrypt({ message, encryptionKeys: submissionKey, sessionKey, format: 'binary', ...options });
  return Buffer.from(streamed ? await buffer(result) : result);
}

const opened = (ciphertext, size = 4096) =>
  buffer(decryptPlainShape(inChunks(ciphertext, size), leadingSessionKeys(ciphertext).end, sessionKey));

test("the real server's messages and files have the plain shape", async () => {
  const decryptionKeys = await readPrivateKey({ armoredKey: readFileSync(SUBMISSION_KEY, 'utf8') });
  for (const ciphertext of ['download-ascii', 'download-binary-300k', 'download-web'].map(step).map(bodyOf)) {
    const [key] = await decryptSessionKeys({
      message: await readMessage({ binaryMessage: ciphertext }),
      decryptionKeys,
    });
    expect(isPlainShape(ciphertext.subarray(leadingSessionKeys(ciphertext).end), key)).toBe(true);
  }
});

test('it reads what OpenPGP.js writes, whatever the length and however the stream is cut up', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.nat(300), fc.nat(20_000)),
      fc.boolean(),
      fc.integer({ min: 1, max: 3000 }),
      async (length, streamed, size) => {
        const content = Buffer.from(Array.from({ length }, (_, i) => i % 251));
        expect((await opened(await encrypted(content, streamed), size)).equals(content)).toBe(true);
      },
    ),
    { numRuns: 60 },
  ));

test.each([false, true])('any changed byte, any cut and anything appended fails (streamed: %s)', async (streamed) => {
  const ciphertext = await encrypted(Buffer.alloc(streamed ? 1500 : 100, 1), streamed);
  const { end } = leadingSessionKeys(ciphertext);
  const damaged = [Buffer.concat([ciphertext, Buffer.of(0)])];
  for (let at = end; at < ciphertext.length; at++)
    damaged.push(ciphertext.subarray(0, at), Buffer.from(ciphertext.with(at, ciphertext[at] ^ 1)));
  for (const each of damaged) {
    if (!isPlainShape(each.subarray(end), sessionKey)) continue;
    await expect(buffer(decryptPlainShape(inChunks(each, 512), end, sessionKey))).rejects.toMatchObject({
      code: 'corrupt',
    });
  }
});

test('a signed message is left to OpenPGP.js, and opens all the same', async () => {
  const signingKeys = await readPrivateKey({ armoredKey: readFileSync(SUBMISSION_KEY, 'utf8') });
  const ciphertext = await encrypted(Buffer.from('signed'), false, { signingKeys });
  expect(isPlainShape(ciphertext.subarray(leadingSessionKeys(ciphertext).end), sessionKey)).toBe(false);
  expect(Buffer.from(await new KeyFiles([SUBMISSION_KEY], []).decrypt(ciphertext)).toString()).toBe('signed');
});
