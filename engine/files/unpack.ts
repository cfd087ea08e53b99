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
import { CHUNK_BYTES, writeSealed } from './sealed-file.ts';

const read = (path: string): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: CHUNK_BYTES });

const badGzip = (): TipdeskError =>
  new TipdeskError(
    'corrupt',
    'It decrypted, but its gzip layer is damaged, cut off or missing. Nothing was kept of it.',
  );

async function verify({ ciphertextPath, checksum }: FileTask): Promise<void> {
  const hash = createHash('sha256');
  for await (const chunk of read(ciphertextPath)) hash.update(chunk);
  if (hash.digest('hex') !== checksum) throw checksumMismatch();
}

export async function unpackFile(task: FileTask, keys: Keys, maxBytes: number): Promise<ReceivedFile> {
  await verify(task);
  const store = (plain: AsyncIterable<Uint8Array>): Promise<number> =>
    writeSealed({ path: task.sealedPath, key: task.fileKey }, capped(plain, maxBytes));
  const [head, packed] = await peek(
    capped(keys.decryptStream(read(task.ciphertextPath)), 2 * maxBytes),
    limits.gzipHeaderBytes,
  );
  // The oldest servers packed submissions as zip, which is kept as it is.
  if (head.toString('latin1', 0, 2) === 'PK') return { fileName: 'submission.zip', size: await store(packed) };
  if (!isGzip(head)) {
    // Reading to the end closes the file, and lets a failed integrity check speak first.
    await finished(Readable.from(packed).resume());
    throw badGzip();
  }

  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // The integrity check comes at the end of the packed stream, and must be heard even if gunzip needs no more of it.
  const [fed, stored] = await Promise.allSettled([pipeline(packed, gunzip), store(gunzip)]);
  if (stored.status === 'fulfilled' && fed.status === 'fulfilled')
    return { fileName: gzipName(head), size: stored.value };
  const error: unknown = stored.status === 'rejected' ? stored.reason : (fed as PromiseRejectedResult).reason;
  throw /^(Z_|ERR_STREAM_|ABORT_ERR)/.test(systemCode(error)) ? badGzip() : error;
}
