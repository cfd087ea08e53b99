import type { PublicKey } from 'openpgp';
import { TipdeskError } from '../errors.ts';

/** Where the private submission keys are. */
export interface Keys {
  publicKeys(): Promise<PublicKey[]>;
  /** Fails with `key-locked` unless every key is ready for use. */
  unlock(): Promise<void>;
  /** Binary or armored. */
  decrypt(ciphertext: Uint8Array): Promise<Uint8Array>;
  /** The plaintext is unauthenticated until the iteration has ended without an error. */
  decryptStream(ciphertext: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
  /** Ends any process that it started. */
  close?(): Promise<void>;
}

export const noKey = (): TipdeskError =>
  new TipdeskError('no-key', 'It is encrypted to a key that this profile lacks. Add that key, and it is tried again.');

/** One sentence for every way of failing, so that a sender learns nothing from which way it was. */
export const corrupt = (): TipdeskError =>
  new TipdeskError('corrupt', 'It could not be decrypted: it is damaged, or is not an OpenPGP message.');
