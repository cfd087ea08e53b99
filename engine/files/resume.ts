// One try at getting a file's ciphertext onto the disk, going on from what earlier tries left there.
// The partial file holds only bytes that may be the file's own; whether they are is for the checksum to say.
import { closeSync, fstatSync, fsyncSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { TipdeskError, toError } from '../errors.ts';
import { limits } from '../limits.ts';
import { checksumOf } from '../server/checksum.ts';
import { badAnswer, type Call, type Http, statusError } from '../server/http.ts';
import { type Head, interrupted } from '../transport/transport.ts';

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
  Math.min((Math.ceil((bytes * 1.5) / 100_000) + 25) * (tries + 1) * 1000, limits.longestAttemptMs);

const rangeStart = ({ headers }: Head): number => Number(/^bytes (\d+)-/.exec(headers['content-range'] ?? '')?.[1]);

/** Moves what follows the first `bytes` of a file to its start. */
async function moveToFront(path: string, bytes: number, signal: AbortSignal): Promise<void> {
  const file = await open(path, 'r+');
  try {
    let position = 0;
    for await (const chunk of file.createReadStream({ start: bytes, autoClose: false })) {
      if (signal.aborted) break;
      position += (await file.write(chunk, 0, chunk.length, position)).bytesWritten;
    }
    await file.truncate(position);
  } finally {
    await file.close();
  }
  if (signal.aborted) throw interrupted();
}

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
      // Stopping to resume would never get to the end on a slow server that ignores Range.
      renewable: true,
      maxBytes: size + limits.sizeSlackBytes,
      signal,
    };
    const exchange = http.stream(transfer.urlPath, call, {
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
        if (held % limits.flushBytes < chunk.length) fsyncSync(file);
        transfer.onProgress(held);
      },
    });
    const head = await exchange.catch((error: unknown) => {
      // After a broken connection the bytes are the file's own. After these two they are not.
      if (['too-large', 'bad-answer'].includes(toError(error).code)) cutTo(start);
      throw error;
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
    // A proxy process tells only at the end that the range was ignored. By then the whole file follows the old part.
    if (head.status === 200 && start > 0) await moveToFront(transfer.partialPath, start, signal);
    if (head.status === 206 && rangeStart(head) !== start) {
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
