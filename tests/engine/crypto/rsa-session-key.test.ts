import { constants, generateKeyPairSync, publicEncrypt } from 'node:crypto';
import { expect, test } from 'vitest';
import { unwrapSessionKey } from '../../../engine/crypto/rsa-session-key.ts';

const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const KEY = Buffer.alloc(32, 3);
const good = Buffer.concat([Buffer.of(0, 2), Buffer.alloc(218, 0xaa), Buffer.of(0, 9), KEY, Buffer.of(0, 96)]);
const unwrap = (block) =>
  unwrapSessionKey(privateKey, publicEncrypt({ key: publicKey, padding: constants.RSA_NO_PADDING }, block));

test('a well-padded block gives its key', () => {
  expect(unwrap(good)).toEqual({ algorithm: 'aes256', data: KEY });
});

test.each([
  ['a first byte that is not zero', 0, 1],
  ['the block type of a signature', 1, 1],
  ['a zero early in the padding', 5, 0],
  ['a zero late in the padding', 219, 0],
  ['no separator', 220, 1],
  ['an unknown cipher', 221, 99],
  ['a cipher with a shorter key', 221, 7],
  ['a wrong checksum', 255, 97],
])('%s gives a fresh random key, and no error', (_, index, value) => {
  const [first, second] = [unwrap(good.with(index, value)), unwrap(good.with(index, value))];
  expect([first.algorithm, first.data.length]).toEqual(['aes256', 32]);
  expect(new Set([KEY, first.data, second.data].map((key) => key.toString('hex'))).size).toBe(3);
});
