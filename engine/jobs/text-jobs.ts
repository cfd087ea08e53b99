// Fetching and decrypting messages and replies. Their ciphertext is only ever in memory.
import { createHash } from 'node:crypto';
import type { Event } from '../../events/index.ts';
import { records } from '../../projections/state/records.ts';
import { textQueue } from '../../projections/views/text-queue.ts';
import type { Context } from '../context.ts';
import { toProblem } from '../errors.ts';
import type { ItemRef } from '../files/file-store.ts';
import { limits } from '../limits.ts';
import { checksumMismatch, checksumOf } from '../server/checksum.ts';
import { badAnswer, type Http, statusError } from '../server/http.ts';
import { downloadPath } from '../server/paths.ts';
import { downloadFailed } from './download-failure.ts';
import { downloadKey, type Gate, type Job, type JobControl } from './job.ts';

async function fetchCiphertext(http: Http, path: string, signal: AbortSignal): Promise<Buffer> {
  const chunks: Buffer[] = [];
  const head = await http.stream(
    path,
    { signal, maxBytes: limits.textBytes },
    { write: (chunk) => chunks.push(chunk) },
  );
  if (head.status !== 200) throw statusError(head);
  const ciphertext = Buffer.concat(chunks);
  const checksum = checksumOf(head);
  if (!checksum && head.headers['content-type']?.includes('html'))
    throw badAnswer('an HTML page in place of a message', 200);
  if (checksum && checksum !== createHash('sha256').update(ciphertext).digest('hex')) throw checksumMismatch();
  return ciphertext;
}

async function fetchText(context: Context, http: Http, ref: ItemRef, { signal, release }: JobControl): Promise<void> {
  const { store, recorder, cipher, keyRing } = context;
  const kind = store.source(records, ref.source).items.get(ref.item)?.kind ?? 'message';
  // The event is made as it is journalled, so that its time of retry and its own time are from one reading of the clock.
  const outcome = await fetchCiphertext(http, downloadPath(ref.source, { uuid: ref.item, kind }), signal).then(
    (ciphertext) => {
      release();
      return cipher.openText(ciphertext).then(
        (opened) => (): Event => ({ type: 'TextDecrypted', ...ref, ...opened }),
        (error) => (): Event => ({ type: 'DecryptionFailed', ...ref, ...toProblem(error), keyRing }),
      );
    },
    (error) => () => downloadFailed(context, ref, error),
  );
  release();
  if (!signal.aborted) await recorder.recordSoon(() => (signal.aborted ? [] : [outcome()]));
}

export function* textJobs(context: Context, http: Http, gate: Gate): Generator<Job> {
  for (const { source, items } of context.store.view(textQueue)) {
    for (const { item, wait } of items) {
      const subject = { source, item };
      const key = downloadKey(subject);
      if (gate.isRunning(key) || !gate.isDue(wait)) continue;
      yield { keys: [key], subject, run: (control) => fetchText(context, http, subject, control) };
    }
  }
}
