// One try at getting a file's ciphertext onto the disk, going on from what earlier tries left there.
// The partial file holds only bytes that may be the file's own; whether they are is for the checksum to say.
import { closeSync, fstatSync, fsyncSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { checksumOf } from '../server/checksum.ts';
import { badAnswer, type Call, type Http, statusError } from '../server/http.ts';
import type { Head } from '../transport/transport.ts';

export interface Transfer {
  readonly urlPath: string;
  readonly partialPath: string;
  /** As listed. */
  readonly size: number;
  /** Earlier tries that gained nothing. */
  readonly tries: number;
  readonly signal: AbortSignal;
  onProgress(heldBytes: number): void;
}

/** Allows for 100 kB/s and half as much again, plus the time to build a circuit; more on each retry. */
export const attemptMs = (bytes: number, tries: number): number =>
  (Math.ceil((bytes / 100_000) * 1.5) + 25) * (tries + 1) * 1000;

const rangeStart = ({ headers }: Head): number => Number(/^bytes (\d+)-/.exec(headers['content-range'] ?? '')?.[1]);

/** Resolves to the server's checksum once every byte is on the disk. */
export async function resumeDownload(http: Http, transfer: Transfer): Promise<string> {
  const { size, signal } = transfer;
  const file = openSync(transfer.partialPath, 'a', 0o600);
  let held = 0;
  const cutTo = (length: number): void => {
    ftruncateSync(file, length);
    held = length;
    transfer.onProgress(held);
  };
  try {
    // A range that starts at the end gets a 416 and no checksum, so a complete file asks for its last byte again.
    let start = Math.min(fstatSync(file).size, Math.max(0, size - 1));
    let wanted = true;
    cutTo(start);
    const call: Call = {
      // No If-Range: with it the server sends the whole file even when the ETag is right.
      headers: start > 0 ? { range: `bytes=${start}-` } : {},
      timeoutMs: attemptMs(size - start, transfer.tries),
      maxBytes: size + limits.sizeSlackBytes,
      signal,
    };
    const head = await http.stream(transfer.urlPath, call, {
      head(early) {
        wanted =
          (early.status === 200 && checksumOf(early) !== null) || (early.status === 206 && rangeStart(early) === start);
        if (!wanted || early.status === 206) return;
        start = 0;
        cutTo(0);
      },
      write(chunk) {
        if (!wanted) return;
        writeFileSync(file, chunk);
        held += chunk.length;
        transfer.onProgress(held);
      },
    });

    const checksum = checksumOf(head);
    if (head.status === 416) {
      cutTo(0);
      throw new TipdeskError(
        'checksum',
        'The file on the server is shorter than the part already held, so it starts over.',
        416,
      );
    }
    if ((head.status !== 200 && head.status !== 206) || !checksum) {
      cutTo(start);
      throw head.status === 200 ? badAnswer('a download without its checksum', 200) : statusError(head);
    }
    if ((head.status === 206 ? rangeStart(head) : 0) !== start) {
      cutTo(0);
      throw new TipdeskError(
        'bad-answer',
        'The server did not send the range asked for, so the file starts over.',
        head.status,
      );
    }
    if (held < Number(/\/(\d+)$/.exec(head.headers['content-range'] ?? '')?.[1])) {
      throw new TipdeskError('connection-lost', 'The server sent only a part of the file.', head.status);
    }
    fsyncSync(file);
    return checksum;
  } finally {
    closeSync(file);
  }
}
