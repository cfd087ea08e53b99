import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { TAG_BYTES } from '../../../engine/crypto/seal.ts';
import { CHUNK_BYTES, readSealed, writeSealed } from '../../../engine/files/sealed-file.ts';
import { tempDir } from '../../support/temp.ts';

const STORED = CHUNK_BYTES + TAG_BYTES;

async function sealed(plain) {
  const file = { path: join(tempDir(), 'sealed'), key: randomBytes(32).toString('hex') };
  expect(await writeSealed(file, [plain.subarray(0, 7), plain.subarray(7)])).toBe(plain.length);
  return file;
}

test.each([0, 1, CHUNK_BYTES - 1, CHUNK_BYTES, CHUNK_BYTES + 1, 2 * CHUNK_BYTES])(
  '%i bytes come back',
  async (size) => {
    const plain = randomBytes(size);
    expect(plain.equals(await buffer(readSealed(await sealed(plain))))).toBe(true);
  },
);

test.each([
  ['emptied', []],
  ['cut at a chunk boundary', [0, 1]],
  ['reordered', [1, 0, 2]],
  ['extended', [0, 1, 2, 2]],
])('a file that was %s is refused', async (_, order) => {
  const file = await sealed(randomBytes(3 * CHUNK_BYTES));
  const bytes = readFileSync(file.path);
  writeFileSync(file.path, Buffer.concat(order.map((i) => bytes.subarray(i * STORED, (i + 1) * STORED))));

  await expect(buffer(readSealed(file))).rejects.toMatchObject({ code: 'corrupt' });
});
