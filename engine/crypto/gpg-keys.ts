// Private keys that gpg holds, in a key ring here or in another qube.
import { buffer, text } from 'node:stream/consumers';
import { type PublicKey, readKeys } from 'openpgp';
import { TipdeskError } from '../errors.ts';
import { capped } from '../files/capped.ts';
import { once } from '../files/peek.ts';
import { limits } from '../limits.ts';
import { fingerprintOf } from './encrypt.ts';
import type { Ending, Gpg } from './gpg-process.ts';
import { verdictOn } from './gpg-verdict.ts';
import { corrupt, type Keys, noKey } from './keys.ts';
import { ANY_RECIPIENT, narrowedTo } from './packets.ts';

export class GpgKeys implements Keys {
  readonly #gpg: Gpg;
  readonly #fingerprints: readonly string[];
  #exported: Promise<Uint8Array> | undefined;
  #publicKeys: PublicKey[] | undefined;

  /** `exported` is the public keys, if another thread has asked gpg for them already. */
  constructor(gpg: Gpg, fingerprints: readonly string[], exported?: Uint8Array) {
    this.#gpg = gpg;
    this.#fingerprints = fingerprints;
    this.#exported = exported && Promise.resolve(exported);
  }

  async publicKeys(): Promise<PublicKey[]> {
    this.#exported ??= buffer(this.#ask('--export')).catch((error: unknown) => {
      this.#exported = undefined;
      throw error;
    });
    this.#publicKeys ??= await this.#parse(await this.#exported);
    return this.#publicKeys;
  }

  async unlock(): Promise<void> {
    const keys = await this.publicKeys();
    const rows = (await text(this.#ask('--with-colons', '--list-secret-keys')))
      .split('\n')
      .map((row) => row.split(':'));
    // Columns 5, 12 and 15: the key id, what it is for, and "#" where only a stub of the secret is left.
    const secret = rows.filter((row) => /^(sec|ssb)$/.test(row[0] ?? '') && row[11]?.includes('e') && row[14] !== '#');
    const held = new Set(secret.map((row) => row[4]?.toLowerCase()));
    const lacking = keys.find((key) => !key.getKeyIDs().some((keyId) => held.has(keyId.toHex())));
    if (!lacking) return;
    throw new TipdeskError(
      'bad-key',
      `Only the public part of the key ${fingerprintOf(lacking)} is in ${this.#gpg.place}. ` +
        'Tipdesk needs the private (secret) key to decrypt. Import it there.',
    );
  }

  decrypt(ciphertext: Uint8Array): Promise<Uint8Array> {
    return buffer(capped(this.decryptStream(once(ciphertext)), limits.textBytes, corrupt));
  }

  async *decryptStream(ciphertext: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    const gpg = this.#gpg;
    const ours = new Set((await this.publicKeys()).flatMap((key) => key.getKeyIDs().map((keyId) => keyId.toHex())));
    // A key qube holds only submission keys, old ones too. A key ring may hold personal keys, which are not for sources.
    const wanted = (keyId: string): boolean => gpg.isSplit || ours.has(keyId) || keyId === ANY_RECIPIENT;
    const judge = (ending: Ending): void => {
      const verdict = verdictOn(ending, ours);
      if (verdict === 'unavailable') throw gpg.unavailable();
      if (verdict === 'corrupt') throw corrupt();
      const [, , primary = ''] = ending.status.find(([keyword]) => keyword === 'DECRYPTION_KEY') ?? [];
      if (verdict === 'no-key' || !wanted(primary.slice(-16).toLowerCase())) throw noKey();
    };
    const { recipients, chunks, close } = await narrowedTo(wanted, ciphertext);
    try {
      if (recipients.length === 0) throw noKey();
      yield* gpg.run(['--decrypt'], chunks, judge);
    } finally {
      await close();
    }
  }

  close(): Promise<void> {
    return this.#gpg.close();
  }

  /** gpg's own exit status is 0 or 2 whether or not it knows the keys, so the output has to tell. */
  #ask(...args: string[]): AsyncIterable<Uint8Array> {
    const output = this.#gpg.run([...args, ...this.#fingerprints], [], ({ code }) => {
      if (code !== 0 && code !== 2) throw this.#gpg.unavailable();
    });
    return capped(output, limits.keyFileBytes, () => new TipdeskError('bad-key', 'gpg gave a key that is too large.'));
  }

  async #parse(binaryKeys: Uint8Array): Promise<PublicKey[]> {
    const keys = await readKeys({ binaryKeys }).catch(() => []);
    return this.#fingerprints.map((fingerprint) => {
      const key = keys.find((candidate) => fingerprintOf(candidate) === fingerprint);
      if (key) return key.toPublic();
      throw new TipdeskError(
        'bad-key',
        `There is no key with the fingerprint ${fingerprint} in ${this.#gpg.place}. ` +
          "Import the submission key there, and give its primary key's fingerprint.",
      );
    });
  }
}
