// The .sd-export archive: a gzipped tar, made as it is read.
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { bytesOf, type Document } from './destination.ts';

export interface Metadata {
  readonly device: 'usb-test' | 'disk' | 'printer-preflight' | 'printer';
  readonly encryption_key?: string | undefined;
}

const HEADER_BYTES = 4096;
const PIECE_BYTES = 256 * 1024;

/** Enough even if nothing can be compressed. */
export const roomForArchive = (documents: readonly Document[]): number =>
  Math.ceil(bytesOf(documents) * 1.001) + (documents.length + 2) * HEADER_BYTES;

/** Ends only if every document was read whole. */
export async function* archiveOf(
  metadata: Metadata,
  documents: readonly Document[],
  now: number,
): AsyncGenerator<Buffer> {
  const tar = (await import('tar-stream')).default.pack();
  const gzip = createGzip({ level: constants.Z_BEST_SPEED, chunkSize: PIECE_BYTES });
  const header = { mode: 0o600, mtime: new Date(now) };
  const fill = async (): Promise<void> => {
    tar.entry({ ...header, name: 'metadata.json' }, JSON.stringify(metadata));
    for (const { path, size, read } of documents) await pipeline(read(), tar.entry({ ...header, name: path, size }));
    tar.finalize();
  };
  // The first failure reaches the reader through the stream that it is reading.
  const fail = (error: Error): void => void gzip.destroy(error);
  tar.on('error', () => {}).pipe(gzip);
  fill().catch(fail);
  try {
    yield* gzip;
  } finally {
    tar.destroy();
  }
}
