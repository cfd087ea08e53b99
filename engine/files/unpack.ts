// Ciphertext to sealed file as one stream: decrypt once, gunzip once. No plaintext touches the disk.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { FileTask, ReceivedFile } from '../crypto/cipher.ts';
import type { Keys } from '../crypto/keys.ts';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { checksumMismatch } from '../server/checksum.ts';
import { capped } from './capped.ts';
import { gzipName, isGzip } from './gzip-name.ts';
import { peek } from './peek.ts';
import { writeSealed } from './sealed-file.ts';

const PIECE_BYTES = 2 ** 20;

const read = (path: string): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: PIECE_BYTES });

const badGzip = (): TipdeskError =>
  new TipdeskError(
    'corrupt',
    'It decrypted, but its gzip layer is damaged, cut off or missing. Nothing was kept of it.',
  );

/** The ciphertext. Its end fails unless it matches the server's checksum. */
async function* verified({ ciphertextPath, checksum }: FileTask): AsyncIterable<Buffer> {
  const hash = createHash('sha256');
  for await (const chunk of read(ciphertextPath)) {
    hash.update(chunk);
    yield chunk;
  }
  if (hash.digest('hex') !== checksum) throw checksumMismatch();
}

/**
 * Each piece costs gunzip a trip to another thread, so they should be few and large. They share one buffer, which is
 * safe because a piece overfills gunzip's queue: the next is not asked for until gunzip has finished with it.
 */
async function* gathered(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Buffer> {
  const piece = Buffer.allocUnsafe(PIECE_BYTES);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let taken = 0; taken < chunk.length; ) {
      const part = chunk.subarray(taken, taken + PIECE_BYTES - filled);
      piece.set(part, filled);
      taken += part.length;
      filled = (filled + part.length) % PIECE_BYTES;
      if (filled === 0) yield piece;
    }
  }
  if (filled > 0) yield piece.subarray(0, filled);
}

async function unpack(
  task: FileTask,
  ciphertext: AsyncIterable<Buffer>,
  keys: Keys,
  maxBytes: number,
): Promise<ReceivedFile> {
  const store = (plain: AsyncIterable<Uint8Array>): Promise<number> =>
    writeSealed({ path: task.sealedPath, key: task.fileKey }, capped(plain, maxBytes));
  const [head, packed] = await peek(capped(keys.decryptStream(ciphertext), 2 * maxBytes), limits.gzipHeaderBytes);
  // The oldest servers packed submissions as zip, which is kept as it is.
  if (head.toString('latin1', 0, 2) === 'PK') return { fileName: 'submission.zip', size: await store(packed) };
  if (!isGzip(head)) {
    // Reading to the end closes the file, and lets a failed integrity check speak first.
    await finished(Readable.from(packed).resume());
    throw badGzip();
  }

  const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
  // The integrity check comes at the end of the packed stream, and must be heard even if gunzip needs no more of it.
  const [fed, stored] = await Promise.allSettled([pipeline(gathered(packed), gunzip), store(gunzip)]);
  if (stored.status === 'fulfilled' && fed.status === 'fulfilled')
    return { fileName: gzipName(head), size: stored.value };
  const error: unknown = stored.status === 'rejected' ? stored.reason : (fed as PromiseRejectedResult).reason;
  throw /^(Z_|ERR_STREAM_|ABORT_ERR)/.test(systemCode(error)) ? badGzip() : error;
}

export async function unpackFile(task: FileTask, keys: Keys, maxBytes: number): Promise<ReceivedFile> {
  let whole = false;
  async function* ciphertext(): AsyncIterable<Buffer> {
    yield* verified(task);
    whole = true;
  }
  // Usually the one reading checks the checksum too. If it stopped early, a bad download is the likelier cause, and
  // unlike a bad submission it is worth another try.
  return unpack(task, ciphertext(), keys, maxBytes).finally(async () => {
    if (!whole) await finished(Readable.from(verified(task)).resume());
  });
}
