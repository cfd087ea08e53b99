// Files, in two steps: fetch the ciphertext, then decrypt it. The second needs no network.
import { contents } from '../../projections/state/contents.ts';
import { type DownloadRow, downloads } from '../../projections/views/downloads.ts';
import { runningTransfers } from '../../projections/views/transfers.ts';
import type { Context } from '../context.ts';
import { KEY_BYTES } from '../crypto/seal.ts';
import { TipdeskError, toProblem } from '../errors.ts';
import { DECRYPTED_FORMS, INNER_FORMS, type ItemRef } from '../files/file-store.ts';
import { resumeDownload } from '../files/resume.ts';
import { limits } from '../limits.ts';
import type { Http } from '../server/http.ts';
import { downloadPath } from '../server/paths.ts';
import { downloadFailed } from './download-failure.ts';
import { downloadKey, type Gate, type Job } from './job.ts';

const refOf = ({ source, uuid }: DownloadRow): ItemRef => ({ source, item: uuid });

const fetchOf = ({ store }: Context, { source, item }: ItemRef) => store.source(contents, source).fetches.get(item);

/** The ciphertext and the sealed file are both on the disk for a moment. */
function ensureSpace({ files }: Context, row: DownloadRow): void {
  const [needed, free] = [2 * row.size - files.size(refOf(row), 'partial'), files.freeBytes()];
  if (free >= needed) return;
  const mib = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;
  throw new TipdeskError(
    'disk-full',
    `There is not enough space on the disk: the file needs ${mib(needed)} and ${mib(free)} are free. Free some and retry.`,
  );
}

/** Publishes a transfer's progress a few times a second, and its end with null. */
function progressOf({ store, clock }: Context, { uuid, size }: DownloadRow): (receivedBytes: number | null) => void {
  let publishedAt = 0;
  return (receivedBytes) => {
    if (receivedBytes !== null && Math.abs(clock.now() - publishedAt) < limits.progressIntervalMs) return;
    publishedAt = clock.now();
    const others = store.signal(runningTransfers).filter((transfer) => transfer.uuid !== uuid);
    const all = receivedBytes === null ? others : [...others, { uuid, size, receivedBytes }];
    store.set(
      runningTransfers,
      all.toSorted((a, b) => (a.uuid < b.uuid ? -1 : 1)),
    );
  };
}

async function fetchFile(context: Context, http: Http, row: DownloadRow, signal: AbortSignal): Promise<void> {
  const { recorder, files } = context;
  const ref = refOf(row);
  const onProgress = progressOf(context, row);
  const wanted = (): boolean => fetchOf(context, ref)?.state === 'downloading';
  const before = files.size(ref, 'partial');
  recorder.record([{ type: 'DownloadStarted', ...ref }]);
  try {
    ensureSpace(context, row);
    const urlPath = downloadPath(row.source, row);
    const partialPath = files.path(ref, 'partial');
    const checksum = await resumeDownload(http, {
      urlPath,
      partialPath,
      size: row.size,
      tries: row.tries,
      signal,
      onProgress,
    });
    if (wanted()) recorder.record([{ type: 'FileDownloaded', ...ref, checksum }]);
  } catch (error) {
    if (wanted()) recorder.record([downloadFailed(context, ref, error, { before, after: files.size(ref, 'partial') })]);
  } finally {
    onProgress(null);
  }
}

async function decryptFile(context: Context, ref: ItemRef, signal: AbortSignal): Promise<void> {
  const { recorder, files, cipher, random, keyRing } = context;
  const fileKey = random(KEY_BYTES).toString('hex');
  const task = {
    ciphertextPath: files.path(ref, 'partial'),
    checksum: fetchOf(context, ref)?.checksum ?? '',
    sealedPath: files.path(ref, 'sealed'),
    innerPaths: INNER_FORMS.map((form) => files.path(ref, form)),
    fileKey,
  };
  try {
    if (files.size(ref, 'partial') === 0)
      throw new TipdeskError('checksum', 'The download is empty or missing from the disk.');
    const opened = await cipher.openFile(task, signal);
    signal.throwIfAborted();
    recorder.record([{ type: 'FileDecrypted', ...ref, ...opened, fileKey }]);
  } catch (error) {
    const problem = toProblem(error);
    files.remove(ref, problem.code === 'checksum' ? ['partial', ...DECRYPTED_FORMS] : DECRYPTED_FORMS);
    if (signal.aborted) return;
    if (problem.code === 'checksum') recorder.record([downloadFailed(context, ref, error)]);
    else recorder.record([{ type: 'DecryptionFailed', ...ref, ...problem, keyRing }]);
  }
}

function* waiting(context: Context, gate: Gate, states: readonly DownloadRow['state'][]): Generator<DownloadRow> {
  for (const row of context.store.view(downloads)) {
    if (row.kind !== 'file' || !states.includes(row.state)) continue;
    if (!gate.isRunning(downloadKey(refOf(row))) && gate.isDue(row.wait)) yield row;
  }
}

export function* fileJobs(context: Context, http: Http, gate: Gate): Generator<Job> {
  // `downloading` without a job means that the last try's outcome could not be journalled.
  for (const row of waiting(context, gate, ['download-pending', 'downloading'])) {
    const subject = refOf(row);
    yield { keys: [downloadKey(subject)], subject, run: ({ signal }) => fetchFile(context, http, row, signal) };
  }
}

export function* decryptionJobs(context: Context, gate: Gate): Generator<Job> {
  for (const row of waiting(context, gate, ['downloaded'])) {
    const subject = refOf(row);
    yield { keys: [downloadKey(subject)], subject, run: ({ signal }) => decryptFile(context, subject, signal) };
  }
}
