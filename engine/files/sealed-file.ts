// A sealed file is a run of AES-256-GCM chunks under a key used for nothing else. A chunk's nonce holds its index and
// whether it is the last, so chunks cannot be moved and the file cannot be cut short unnoticed.
import { createSecretKey } from 'node:crypto';
import { closeSync, fdatasync, fstatSync, fsyncSync, openSync, readSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { NONCE_BYTES, seal, TAG_BYTES, unseal } from '../crypto/seal.ts';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';

/** Part of the format: changing it would make stored files unreadable. */
export const CHUNK_BYTES = 256 * 1024;
const STORED_CHUNK_BYTES = CHUNK_BYTES + TAG_BYTES;

const flushData = promisify(fdatasync);

export interface SealedFile {
  readonly path: string;
  /** Hex. */
  readonly key: string;
}

function nonceOf(index: number, last: boolean): Buffer {
  const nonce = Buffer.alloc(NONCE_BYTES);
  nonce.writeUInt32BE(index, NONCE_BYTES - 5);
  nonce[NONCE_BYTES - 1] = Number(last);
  return nonce;
}

function withFile<Value>(path: string, work: (descriptor: number) => Value): Value {
  const descriptor = openSync(path, 'r');
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Returns the number of plaintext bytes, once they are durable. */
export async function writeSealed({ path, key }: SealedFile, plain: AsyncIterable<Uint8Array>): Promise<number> {
  const secret = createSecretKey(Buffer.from(key, 'hex'));
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const descriptor = openSync(path, 'w', 0o600);
  let [index, filled] = [0, 0];
  let flushing: Promise<void> | undefined;
  const write = (last: boolean): void => {
    for (const part of seal(secret, nonceOf(index, last), chunk.subarray(0, filled))) writeFileSync(descriptor, part);
  };
  try {
    for await (const bytes of plain) {
      for (let taken = 0; taken < bytes.length; ) {
        if (filled === CHUNK_BYTES) {
          write(false);
          [index, filled] = [index + 1, 0];
        }
        const part = bytes.subarray(taken, taken + CHUNK_BYTES - filled);
        chunk.set(part, filled);
        filled += part.length;
        taken += part.length;
      }
      // The disk works while we do, and never has so much to write that the journal's own flush must wait long.
      if ((index * CHUNK_BYTES + filled) % limits.flushBytes < bytes.length) {
        await flushing;
        flushing = flushData(descriptor);
        flushing.catch(() => {});
      }
    }
    write(true);
    await flushing;
    fsyncSync(descriptor);
  } finally {
    await flushing?.catch(() => {});
    closeSync(descriptor);
  }
  withFile(dirname(path), fsyncSync);
  return index * CHUNK_BYTES + filled;
}

/** One chunk's plaintext, and whether it is the last. */
export function readSealedChunk({ path, key }: SealedFile, index: number): { bytes: Buffer; last: boolean } {
  try {
    const chunk = withFile(path, (descriptor) => {
      const stored = Buffer.allocUnsafe(STORED_CHUNK_BYTES);
      const length = readSync(descriptor, stored, 0, stored.length, index * STORED_CHUNK_BYTES);
      const last = (index + 1) * STORED_CHUNK_BYTES >= fstatSync(descriptor).size;
      const bytes = unseal(createSecretKey(Buffer.from(key, 'hex')), nonceOf(index, last), stored.subarray(0, length));
      return bytes && { bytes, last };
    });
    if (chunk) return chunk;
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
  }
  throw new TipdeskError('corrupt', 'The stored copy of this file is damaged or missing. Download it again.');
}

/** Gives way to other work between chunks. */
export async function* readSealed(file: SealedFile): AsyncIterable<Buffer> {
  for (let index = 0, last = false; !last; index++) {
    const chunk = readSealedChunk(file, index);
    last = chunk.last;
    yield chunk.bytes;
    await new Promise(setImmediate);
  }
}
