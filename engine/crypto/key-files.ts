// Private keys read from files and used in this process.
import type { KeyObject } from 'node:crypto';
import { ReadableStream, TextDecoderStream } from 'node:stream/web';
import * as openpgp from 'openpgp';
import { TipdeskError } from '../errors.ts';
import { once, peek } from '../files/peek.ts';
import { limits } from '../limits.ts';
import { corrupt, type Keys, noKey } from './keys.ts';
import { ANY_RECIPIENT, isBinary, leadingSessionKeys } from './packets.ts';
import { decryptPlainShape, isPlainShape } from './plain-shape.ts';
import { readKeyFile } from './read-key-file.ts';
import { type RsaParams, rsaKey, unwrapSessionKey } from './rsa-session-key.ts';

/** The parts of a session key packet that OpenPGP.js leaves out of its types. */
interface WrappedKey {
  readonly version: number;
  readonly publicKeyID: openpgp.KeyID;
  readonly encrypted: { readonly c?: Uint8Array };
}

interface Unlocked {
  readonly keys: openpgp.PrivateKey[];
  /** By key id: the RSA key, or null for another algorithm. */
  readonly byId: Map<string, KeyObject | null>;
}

type Message = openpgp.Message<openpgp.MaybeStream<Uint8Array | string>>;
type Opener = { sessionKeys: openpgp.SessionKey } | { decryptionKeys: openpgp.PrivateKey[] };

export class KeyFiles implements Keys {
  readonly #paths: readonly string[];
  readonly #passphrases: readonly string[];
  readonly #readBefore: boolean;
  #read: Promise<[string, openpgp.PrivateKey][]> | undefined;
  #unlocked: Promise<Unlocked> | undefined;

  /** `readBefore`: the engine has started with these files, so failing to read one now is a passing fault. */
  constructor(paths: readonly string[], passphrases: readonly string[], readBefore = false) {
    this.#readBefore = readBefore;
    this.#paths = paths;
    this.#passphrases = passphrases;
  }

  async publicKeys(): Promise<openpgp.PublicKey[]> {
    return (await this.#keys()).map(([, key]) => key.toPublic());
  }

  async unlock(): Promise<void> {
    await this.#open();
  }

  async decrypt(ciphertext: Uint8Array): Promise<Uint8Array> {
    const unlocked = await this.#open();
    try {
      const head = Buffer.from(ciphertext.buffer, ciphertext.byteOffset, ciphertext.length);
      const plain = decryptIfPlainShape(head, once(head), unlocked);
      if (plain) {
        const parts: Uint8Array[] = [];
        for await (const part of plain) parts.push(part);
        // Not a view of Node's shared pool, all of which would be copied to the thread that asked.
        return new Uint8Array(Buffer.concat(parts));
      }
      const message: Message = await (isBinary(ciphertext)
        ? openpgp.readMessage({ binaryMessage: ciphertext })
        : openpgp.readMessage({ armoredMessage: new TextDecoder().decode(ciphertext) }));
      const config = { maxDecompressedMessageSize: limits.textBytes };
      // The text format would rewrite line endings.
      const { data } = await openpgp.decrypt({ message, ...opener(message, unlocked), format: 'binary', config });
      return data as Uint8Array;
    } catch (error) {
      throw error instanceof TipdeskError ? error : corrupt();
    }
  }

  async *decryptStream(ciphertext: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    const unlocked = await this.#open();
    const [head, chunks] = await peek(ciphertext, limits.sessionKeysBytes);
    try {
      const plain = decryptIfPlainShape(head, chunks, unlocked);
      if (plain) return yield* plain;
      const stream = ReadableStream.from(chunks);
      const message: Message = await (isBinary(head)
        ? openpgp.readMessage({ binaryMessage: stream as openpgp.WebStream<Uint8Array> })
        : openpgp.readMessage({
            armoredMessage: stream.pipeThrough(new TextDecoderStream()) as openpgp.WebStream<string>,
          }));
      // Otherwise OpenPGP.js holds the whole plaintext in memory until the integrity check at its end.
      const config = { allowUnauthenticatedStream: true };
      const { data } = await openpgp.decrypt({ message, ...opener(message, unlocked), format: 'binary', config });
      yield* data as ReadableStream<Uint8Array>;
    } catch (error) {
      throw error instanceof TipdeskError ? error : corrupt();
    }
  }

  #keys(): Promise<[string, openpgp.PrivateKey][]> {
    const withPath = async (path: string) =>
      (await readKeyFile(path)).map((key): [string, openpgp.PrivateKey] => [path, key]);
    this.#read ??= Promise.all(this.#paths.map(withPath)).then(
      (files) => files.flat(),
      (error: TipdeskError) => {
        [this.#read, this.#unlocked] = [undefined, undefined];
        throw this.#readBefore ? new TipdeskError('key-unavailable', error.message) : error;
      },
    );
    return this.#read;
  }

  #open(): Promise<Unlocked> {
    this.#unlocked ??= this.#keys().then(async (locked) => {
      const keys: openpgp.PrivateKey[] = [];
      for (const [path, key] of locked) keys.push(await unlockKey(path, key, this.#passphrases));
      const byId = new Map<string, KeyObject | null>();
      for (const { keyPacket } of keys.flatMap((key) => key.getKeys())) {
        const { publicParams, privateParams } = keyPacket as openpgp.SecretKeyPacket;
        if (!privateParams) continue;
        const params = { ...publicParams, ...privateParams };
        byId.set(keyPacket.getKeyID().toHex(), 'n' in params ? rsaKey(params as RsaParams) : null);
      }
      return { keys, byId };
    });
    return this.#unlocked;
  }
}

async function unlockKey(
  path: string,
  key: openpgp.PrivateKey,
  passphrases: readonly string[],
): Promise<openpgp.PrivateKey> {
  if (key.isDecrypted()) return key;
  for (const passphrase of passphrases) {
    const unlocked = await openpgp.decryptKey({ privateKey: key, passphrase }).catch(() => null);
    if (unlocked) return unlocked;
  }
  const fault = passphrases.length > 0 ? 'was not opened by the passphrase given' : 'is protected by a passphrase';
  throw new TipdeskError('key-locked', `The key in ${path} ${fault}.`);
}

/** Null unless the message has the shape that the server gives it, for an RSA key of ours. */
function decryptIfPlainShape(
  head: Buffer,
  message: AsyncIterable<Uint8Array>,
  { byId }: Unlocked,
): AsyncIterable<Uint8Array> | null {
  const { wrapped, end } = leadingSessionKeys(head);
  const [keyId = '', number] = wrapped.find(([each]) => byId.has(each)) ?? [];
  const key = byId.get(keyId);
  if (!key || !number) return null;
  const sessionKey = unwrapSessionKey(key, number);
  return isPlainShape(head.subarray(end), sessionKey) ? decryptPlainShape(message, end, sessionKey) : null;
}

function opener(message: Message, { keys, byId }: Unlocked): Opener {
  const packets = message.packets.filterByTag(openpgp.enums.packet.publicKeyEncryptedSessionKey);
  const wrapped = [...packets] as unknown as WrappedKey[];
  if (wrapped.length === 0) throw corrupt();
  const ours = wrapped.find(({ publicKeyID }) => byId.has(publicKeyID.toHex()));
  const key = ours && byId.get(ours.publicKeyID.toHex());
  if (key && ours.version === 3 && ours.encrypted.c) return { sessionKeys: unwrapSessionKey(key, ours.encrypted.c) };
  if (ours || wrapped.some(({ publicKeyID }) => publicKeyID.toHex() === ANY_RECIPIENT)) return { decryptionKeys: keys };
  throw noKey();
}
