// Ciphertext in the form that a real server stores: binary OpenPGP, neither compressed nor signed.
import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { createMessage, decrypt, encrypt, type Key, type Message, type PrivateKey, readMessage } from 'openpgp';
import type { StoredFile } from './model/ciphertext.ts';
import type { SourceKey } from './model/instance.ts';

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const GZIP_HEADER_BYTES = 10;
const HAS_NAME = 8;

export const sourceKeyOf = (key: Key): SourceKey => ({
  armored: key.toPublic().armor(),
  fingerprint: key.getFingerprint().toUpperCase(),
});

export async function encryptText(text: string | Uint8Array, encryptionKeys: Key[]): Promise<Uint8Array> {
  return encrypt({ message: await createMessage({ binary: Buffer.from(text) }), encryptionKeys, format: 'binary' });
}

/** Replies are armored if they came through the API, and otherwise binary. */
export async function decryptText(ciphertext: Uint8Array, decryptionKeys: PrivateKey): Promise<string> {
  const isBinary = (ciphertext[0] ?? 0) >= 0x80;
  const message = await (isBinary
    ? readMessage({ binaryMessage: ciphertext })
    : readMessage({ armoredMessage: Buffer.from(ciphertext).toString() }));
  const { data } = await decrypt({ message: message as Message<Uint8Array>, decryptionKeys, format: 'binary' });
  return Buffer.from(data).toString();
}

/** Node's gzip cannot write a name, so its header is replaced. An empty name is left out. */
async function* gzipNamed(content: Chunks, name: string | Uint8Array): AsyncGenerator<Uint8Array> {
  yield Buffer.from([0x1f, 0x8b, 8, name.length > 0 ? HAS_NAME : 0, 0, 0, 0, 0, 0, 0xff]);
  if (name.length > 0) yield Buffer.concat([Buffer.from(name), Buffer.of(0)]);
  const gzip = createGzip();
  // A failure destroys the gzip stream too, and so surfaces in the loop.
  pipeline(Readable.from(content), gzip).catch(() => {});
  let skip = GZIP_HEADER_BYTES;
  for await (const chunk of gzip as AsyncIterable<Buffer>) {
    if (chunk.length > skip) yield chunk.subarray(skip);
    skip = Math.max(0, skip - chunk.length);
  }
}

/** Gzips under a name and encrypts, a chunk at a time. */
export async function* encryptFile(content: Chunks, name: string | Uint8Array, key: Key): AsyncGenerator<Uint8Array> {
  const binary = Readable.toWeb(Readable.from(gzipNamed(content, name))) as ReadableStream<Uint8Array>;
  const ciphertext = await encrypt({ message: await createMessage({ binary }), encryptionKeys: key, format: 'binary' });
  yield* ciphertext as unknown as AsyncIterable<Uint8Array>;
}

export async function storeFile(ciphertext: Chunks, path: string): Promise<StoredFile> {
  const hash = createHash('sha256');
  const file = createWriteStream(path, { flags: 'wx', mode: 0o600 });
  await pipeline(async function* () {
    for await (const chunk of ciphertext) {
      hash.update(chunk);
      yield chunk;
    }
  }, file);
  return { path, size: file.bytesWritten, sha256: hash.digest('hex') };
}
