import { TipdeskError } from '../errors.ts';
import type { Head } from '../transport/transport.ts';

/** The SHA-256 of a download's whole ciphertext, which its ETag gives even when only a range was sent. */
export const checksumOf = ({ headers }: Head): string | null =>
  /sha256:([0-9a-f]{64})/i.exec(headers.etag ?? '')?.[1]?.toLowerCase() ?? null;

export const checksumMismatch = (): TipdeskError =>
  new TipdeskError('checksum', "The download does not match the server's checksum, so it was discarded.");
