// The keys and ciphertexts, made once and kept between runs. Every text has its own ciphertext.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { generateKey, type PublicKey, readKey } from 'openpgp';
import { pack, unpack } from '../../engine/msgpack.ts';
import { encryptFile, encryptText, storeFile } from '../demo-server/encrypt.ts';
import type { StoredFile } from '../demo-server/model/ciphertext.ts';
import { textNumber } from './texts.ts';

export const CACHE = resolve('node_modules/.cache/tipdesk-bench');
export const KEY_FILE = join(CACHE, 'submission.asc');
const LARGE_FILE_BYTES = 500_000_000;

/** A source's twelve items: these texts, and one file that is not downloaded. */
export const KINDS = [
  'message',
  'message',
  'reply',
  'message',
  'message',
  'reply',
  'message',
  'message',
  'reply',
  'message',
  'message',
] as const;
const TEXTS_A_BLOCK = 1000 * KINDS.length;

async function cached(name: string, make: () => Promise<Uint8Array | string>): Promise<Buffer> {
  const path = join(CACHE, name);
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    console.error(`Making ${name}, once…`);
    writeFileSync(`${path}.part`, await make());
    renameSync(`${path}.part`, path);
  }
  return readFileSync(path);
}

export async function publicKey(name: 'submission' | 'source'): Promise<PublicKey> {
  const make = async (): Promise<string> =>
    (await generateKey({ type: 'rsa', rsaBits: 4096, userIDs: { name } })).privateKey;
  return (await readKey({ armoredKey: String(await cached(`${name}.asc`, make)) })).toPublic();
}

export async function ciphertexts(count: number): Promise<Uint8Array[]> {
  const keys = [await publicKey('submission'), await publicKey('source')];
  const blocks: Uint8Array[][] = [];
  for (let first = 0; first < count; first += TEXTS_A_BLOCK) {
    const make = async (): Promise<Uint8Array> => {
      const block: Uint8Array[] = [];
      for (let n = first; n < first + TEXTS_A_BLOCK; n++) {
        block.push(await encryptText(textNumber(n), keys.slice(0, KINDS[n % KINDS.length] === 'reply' ? 2 : 1)));
      }
      return pack(block);
    };
    blocks.push(unpack(await cached(`texts-from-${first}`, make)) as Uint8Array[]);
  }
  return blocks.flat().slice(0, count);
}

/** Random, as video and archives are to gzip. That makes the baseline as fast as it gets. */
export async function largeFile(): Promise<StoredFile> {
  const path = join(CACHE, 'large-file.gpg');
  function* content(): Iterable<Uint8Array> {
    for (let bytes = 0; bytes < LARGE_FILE_BYTES; bytes += 1e6) yield randomBytes(1e6);
  }
  const make = async (): Promise<string> => {
    rmSync(path, { force: true });
    return JSON.stringify(await storeFile(encryptFile(content(), 'large.bin', await publicKey('submission')), path));
  };
  return { ...(JSON.parse(String(await cached('large-file.json', make))) as StoredFile), path };
}
