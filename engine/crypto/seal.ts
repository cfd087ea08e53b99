// AES-256-GCM, for journal rows and file chunks alike.
import { createCipheriv, createDecipheriv, type KeyObject } from 'node:crypto';

export const KEY_BYTES = 32;
export const NONCE_BYTES = 12;
export const TAG_BYTES = 16;

/** The ciphertext and then its tag. */
export function seal(key: KeyObject, nonce: Uint8Array, plain: Uint8Array, context?: Uint8Array): [Buffer, Buffer] {
  const cipher = createCipheriv('aes-256-gcm', key, nonce);
  if (context) cipher.setAAD(context);
  const body = cipher.update(plain);
  cipher.final();
  return [body, cipher.getAuthTag()];
}

/** Null unless every byte is as it was sealed. */
export function unseal(key: KeyObject, nonce: Uint8Array, sealed: Buffer, context?: Uint8Array): Buffer | null {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, nonce, { authTagLength: TAG_BYTES });
    if (context) decipher.setAAD(context);
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    const plain = decipher.update(sealed.subarray(0, -TAG_BYTES));
    decipher.final();
    return plain;
  } catch {
    return null;
  }
}
