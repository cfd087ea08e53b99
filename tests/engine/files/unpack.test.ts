import { createHash, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encryptSecret } from '../../../engine/crypto/encrypt.ts';
import { KeyFiles } from '../../../engine/crypto/key-files.ts';
import { readSealed } from '../../../engine/files/sealed-file.ts';
import { unpackFile } from '../../../engine/files/unpack.ts';
import { SUBMISSION_KEY } from '../../support/recording.ts';
import { tempDir } from '../../support/temp.ts';

const keys = new KeyFiles([SUBMISSION_KEY], []);
const MIB = 2 ** 20;

async function unpack(packed, damage = (bytes) => bytes) {
  const ciphertext = damage(Buffer.from(await encryptSecret(packed, (await keys.publicKeys())[0])));
  const [ciphertextPath, path] = [join(tempDir(), 'partial'), join(tempDir(), 'sealed')];
  const key = randomBytes(32).toString('hex');
  writeFileSync(ciphertextPath, ciphertext);
  const checksum = createHash('sha256').update(ciphertext).digest('hex');
  const opened = await unpackFile({ ciphertextPath, checksum, sealedPath: path, fileKey: key }, keys, 4 * MIB);
  return { ...opened, bytes: await buffer(readSealed({ path, key })) };
}

function named(name) {
  const packed = gzipSync('content');
  packed[3] = 8;
  return Buffer.concat([packed.subarray(0, 10), name, Buffer.of(0), packed.subarray(10)]);
}

const flipLast = (bytes) => Buffer.concat([bytes.subarray(0, -1), Buffer.of(bytes.at(-1) ^ 1)]);
const corrupt = { code: 'corrupt' };

test.each([
  ['UTF-8', Buffer.from('résumé 字.pdf'), 'résumé 字.pdf'],
  ['Latin-1', Buffer.from('résumé.pdf', 'latin1'), 'résumé.pdf'],
  ['very long', Buffer.alloc(60_000, 'a'), 'a'.repeat(60_000)],
])('a name that is %s is read', async (_, name, fileName) => {
  expect(await unpack(named(name))).toMatchObject({ fileName, size: 7 });
});

test('an empty file without a name is a file', async () => {
  expect(await unpack(gzipSync(''))).toMatchObject({ fileName: null, size: 0 });
});

test.each([0, 1, 300_000])('a file of three pieces and %i bytes comes out as it went in', async (more) => {
  const plain = randomBytes(3 * MIB + more);
  expect(plain.equals((await unpack(gzipSync(plain))).bytes)).toBe(true);
});

test('a gzip bomb is refused', async () => {
  await expect(unpack(gzipSync(Buffer.alloc(20 * MIB)))).rejects.toMatchObject({ code: 'too-large' });
});

test.each([100, MIB])('damage to a file of %i bytes is never a success', async (size) => {
  const plain = randomBytes(size);
  const packed = gzipSync(plain);
  expect(plain.equals((await unpack(packed)).bytes)).toBe(true);

  await expect(unpack(packed.subarray(0, -4))).rejects.toMatchObject(corrupt);
  await expect(unpack(flipLast(packed))).rejects.toMatchObject(corrupt);
  await expect(unpack(packed, flipLast)).rejects.toMatchObject(corrupt);
  await expect(unpack(packed, (bytes) => bytes.subarray(0, -30))).rejects.toMatchObject(corrupt);
  await expect(unpack(packed, () => Buffer.alloc(0))).rejects.toMatchObject(corrupt);
});

test.each([
  [10, 0],
  [10, 65],
  [MIB, 0],
  [MIB, 65],
])('%i trailing bytes of %i cannot hide a failed integrity check', async (length, fill) => {
  const packed = Buffer.concat([gzipSync('content'), Buffer.alloc(length, fill)]);
  await expect(unpack(packed, flipLast)).rejects.toMatchObject(corrupt);
  expect(['content', 'corrupt']).toContain(
    await unpack(packed).then(
      ({ bytes }) => `${bytes}`,
      ({ code }) => code,
    ),
  );
});

test('a file is said to have decrypted only if it passed its integrity check', async () => {
  const notGzip = Buffer.alloc(MIB, 'a');
  await expect(unpack(notGzip)).rejects.toThrow(/It decrypted, but/);
  await expect(unpack(notGzip, flipLast)).rejects.toThrow(/could not be decrypted/);
});
