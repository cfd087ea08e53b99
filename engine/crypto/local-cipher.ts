import type { PublicKey } from 'openpgp';
import { TipdeskError } from '../errors.ts';
import { unpackFile } from '../files/unpack.ts';
import type { Cipher, CipherOptions, FileTask, OpenedFile, OpenedText } from './cipher.ts';
import { encryptReply, encryptSecret, fingerprintOf } from './encrypt.ts';
import { GpgKeys } from './gpg-keys.ts';
import { Gpg } from './gpg-process.ts';
import { openInnerFile, openInnerText } from './inner-layers.ts';
import { KeyFiles } from './key-files.ts';
import type { Keys } from './keys.ts';

/** Does the work on the calling thread. */
export class LocalCipher implements Cipher {
  readonly #keys: Keys;
  readonly #maxUnpackedBytes: number;
  readonly #replyKey: string | undefined;

  constructor({ config, passphrases, publicKeys }: CipherOptions) {
    this.#keys =
      config.keys.length > 0
        ? new KeyFiles(config.keys, passphrases, publicKeys !== undefined)
        : new GpgKeys(new Gpg(config), config.fingerprints, publicKeys);
    this.#replyKey = config.replyKey;
    this.#maxUnpackedBytes = config.maxUnpackedMiB * 2 ** 20;
  }

  async fingerprints(): Promise<string[]> {
    // A reply key that is none of ours is reported at the start, and not with the first reply.
    await this.#replyKeys();
    return [...new Set((await this.#keys.publicKeys()).map(fingerprintOf))];
  }

  async publicKeys(): Promise<Uint8Array> {
    return new Uint8Array(Buffer.concat((await this.#keys.publicKeys()).map((key) => key.write())));
  }

  unlock(): Promise<void> {
    return this.#keys.unlock();
  }

  async sealSecret(secret: Uint8Array, fingerprint: string): Promise<Uint8Array> {
    return encryptSecret(secret, await this.#publicKey(fingerprint));
  }

  openSecret(sealed: Uint8Array): Promise<Uint8Array> {
    return this.#keys.decrypt(sealed);
  }

  async encryptReply(text: string, sourceKey: string): Promise<string> {
    return encryptReply(text, sourceKey, await this.#replyKeys());
  }

  async openText(ciphertext: Uint8Array): Promise<OpenedText> {
    return openInnerText(await this.#keys.decrypt(ciphertext), this.#keys);
  }

  async openFile(task: FileTask): Promise<OpenedFile> {
    const received = await unpackFile(task, this.#keys, this.#maxUnpackedBytes);
    return { ...received, ...(await openInnerFile(task, this.#keys, this.#maxUnpackedBytes)) };
  }

  async close(): Promise<void> {
    await this.#keys.close?.();
  }

  async #replyKeys(): Promise<PublicKey[]> {
    return this.#replyKey ? [await this.#publicKey(this.#replyKey)] : this.#keys.publicKeys();
  }

  async #publicKey(fingerprint: string): Promise<PublicKey> {
    const key = (await this.#keys.publicKeys()).find((candidate) => fingerprintOf(candidate) === fingerprint);
    if (!key) throw new TipdeskError('bad-key', `No configured key has the fingerprint ${fingerprint}.`);
    return key;
  }
}
