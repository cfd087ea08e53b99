// Unwraps an OpenPGP session key with OpenSSL, about fifteen times faster than OpenPGP.js does on Node 20.
// Anyone can submit ciphertext, so bad padding must look like good: it yields a random key, by the same steps.
import { constants, createPrivateKey, type KeyObject, privateDecrypt, randomBytes } from 'node:crypto';
import type { SessionKey } from 'openpgp';
import { systemCode } from '../errors.ts';

export type RsaParams = Record<'n' | 'e' | 'd' | 'p' | 'q' | 'u', Uint8Array>;

/** OpenPGP's number, name and key length of each cipher. The first is also what a failure passes for. */
const CIPHERS = [
  [9, 'aes256', 32],
  [8, 'aes192', 24],
  [7, 'aes128', 16],
  [2, 'tripledes', 24],
  [3, 'cast5', 16],
] as const;

const toBigInt = (bytes: Uint8Array): bigint => BigInt(`0x${Buffer.from(bytes).toString('hex')}`);

function base64(value: bigint): string {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64url');
}

export function rsaKey(params: RsaParams): KeyObject {
  const part = (name: keyof RsaParams): bigint => toBigInt(params[name]);
  // OpenPGP's u is the inverse of p modulo q, and PKCS #1 wants the other way round, so the primes change places.
  const [d, p, q] = [part('d'), part('q'), part('p')];
  const numbers = { n: part('n'), e: part('e'), d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: part('u') };
  const encoded = Object.fromEntries(Object.entries(numbers).map(([name, value]) => [name, base64(value)]));
  return createPrivateKey({ format: 'jwk', key: { kty: 'RSA', ...encoded } });
}

let implicitRejection = true;

/** The padded block. Node offers PKCS #1 decryption only where OpenSSL answers bad padding with a made-up message. */
function decryptBlock(key: KeyObject, ciphertext: Buffer): Buffer {
  if (implicitRejection) {
    try {
      const message = privateDecrypt({ key, padding: constants.RSA_PKCS1_PADDING }, ciphertext);
      const block = Buffer.alloc(ciphertext.length, 0xff);
      block.set([0, 2]);
      block[block.length - message.length - 1] = 0;
      block.set(message, block.length - message.length);
      return block;
    } catch (error) {
      if (systemCode(error) !== 'ERR_INVALID_ARG_VALUE') throw error;
      implicitRejection = false;
    }
  }
  return privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, ciphertext);
}

/** 1 if a value from 0 to 65535 is zero, else 0. */
const isZero = (value: number): number => (value - 1) >>> 31;

/** A block is 00 02, padding without zeroes, 00, the cipher's number, the key, and the sum of the key's bytes. */
function sessionKeyIn(block: Buffer): SessionKey {
  const byte = (index: number): number => block[index] as number;
  const data = randomBytes(32);
  let chosen = 0;
  for (const [index, [number, , length]] of CIPHERS.entries()) {
    const start = block.length - 2 - length;
    let wrong = byte(0) | (byte(1) ^ 2) | byte(start - 2) | (byte(start - 1) ^ number);
    for (let i = 2; i < start - 2; i++) wrong |= isZero(byte(i));
    let sum = 0;
    for (let i = 0; i < length; i++) sum += byte(start + i);
    wrong |= sum ^ block.readUInt16BE(block.length - 2);
    const mask = -isZero(wrong);
    for (let i = 0; i < length; i++) data[i] = (byte(start + i) & mask) | ((data[i] as number) & ~mask);
    chosen |= index & mask;
  }
  const [, algorithm, length] = CIPHERS[chosen] as (typeof CIPHERS)[number];
  return { algorithm, data: data.subarray(0, length) };
}

export function unwrapSessionKey(key: KeyObject, wrapped: Uint8Array): SessionKey {
  const ciphertext = Buffer.alloc(Math.ceil((key.asymmetricKeyDetails?.modulusLength ?? 0) / 8));
  ciphertext.set(wrapped, ciphertext.length - wrapped.length);
  return sessionKeyIn(decryptBlock(key, ciphertext));
}
