import { TipdeskError } from '../errors.ts';
import { unpackFile } from '../files/unpack.ts';
import type { Cipher, CipherOptions, FileTask, OpenedFile, OpenedText } from './cipher.ts';
import { encryptReply, encryptSecret, fingerprintOf } from './encrypt.ts';
import { KeyFiles } from './key-files.ts';
import type { Keys } from './keys.ts';

/** A byte order mark is part of what the source sent. */
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Does the work on the calling thread. */
export class LocalCipher implements Cipher {
  readonly #keys: Keys;
  readonly #maxUnpackedBytes: number;

  constructor({ config, passphrases }: CipherOptions) {
    this.#keys = new KeyFiles(config.keys, passphrases);
    this.#maxUnpackedBytes = config.maxUnpackedMiB * 2 ** 20;
  }

  async fingerprints(): Promise<string[]> {
    return [...new Set((await this.#keys.publicKeys()).map(fingerprintOf))];
  }

  unlock(): Promise<void> {
    return this.#keys.unlock();
  }

  async sealSecret(secret: Uint8Array, fingerprint: string): Promise<Uint8Array> {
    const key = (await this.#keys.publicKeys()).find((candidate) => fingerprintOf(candidate) === fingerprint);
    if (!key) throw new TipdeskError('bad-key', `No configured key has the fingerprint ${fingerprint}.`);
    return encryptSecret(secret, key);
  }

  openSecret(sealed: Uint8Array): Promise<Uint8Array> {
    return this.#keys.decrypt(sealed);
  }

  async encryptReply(text: string, sourceKey: string): Promise<string> {
    return encryptReply(text, sourceKey, await this.#keys.publicKeys());
  }

  async openText(ciphertext: Uint8Array): Promise<OpenedText> {
    return { text: utf8.decode(await this.#keys.decrypt(ciphertext)) };
  }

  openFile(task: FileTask): Promise<OpenedFile> {
    return unpackFile(task, this.#keys, this.#maxUnpackedBytes);
  }

  async close(): Promise<void> {}
}
