// What a job takes out, fixed at the moment when it starts.
import { basename } from 'node:path';
import type { Read } from '../../projections/define.ts';
import { distinctNames, portableName } from '../../projections/rules/portable-name.ts';
import { type ExportPreview, type ExportSelection, previewOf } from '../../projections/views/export-preview.ts';
import { transcriptOf } from '../../projections/views/transcript.ts';
import { readyFile } from '../commands/files.ts';
import { ensureShown, findItem } from '../commands/look-up.ts';
import type { Context } from '../context.ts';
import { TipdeskError } from '../errors.ts';
import { readSealed } from '../files/sealed-file.ts';
import type { Document } from './destination.ts';
import type { Gather } from './exports.ts';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Throws unless everything that the selection names exists, and something would go. */
function plan(read: Read, selection: ExportSelection): ExportPreview {
  for (const source of selection.sources) ensureShown(read, source);
  for (const item of Array.isArray(selection.files) ? selection.files : []) {
    const { kind, source } = findItem(read, item);
    if (kind === 'file' && selection.sources.includes(source)) continue;
    throw new TipdeskError('invalid', `Item ${item} is not a file of the chosen sources.`);
  }
  const preview = previewOf(read, selection);
  if (preview.empty) throw new TipdeskError('refused', 'There is no downloaded file to take. Download one first.');
  return preview;
}

/** With `flat`, all are directly in `export_data/`, which is the only place where the print service looks. */
function documentsOf(context: Context, preview: ExportPreview, flat: boolean, signal: AbortSignal): Document[] {
  const timeZone = new Intl.DateTimeFormat().resolvedOptions().timeZone?.replace('Etc/Unknown', 'UTC') ?? 'UTC';
  const distinct = distinctNames();
  const place = (path: string): string => (flat ? `export_data/${distinct(portableName(basename(path)))}` : path);
  const document = (path: string, size: number, chunks: () => Chunks): Document => ({
    path,
    size,
    async *read() {
      signal.throwIfAborted();
      for await (const chunk of chunks()) {
        yield chunk;
        signal.throwIfAborted();
      }
    },
  });
  return preview.sources.flatMap((source) => {
    const files = source.files.map((file) => ({ ...file, path: place(file.path) }));
    const documents = files.map(({ item, path }) => {
      const file = readyFile(context, item);
      return document(path, file.size, () => readSealed(file));
    });
    if (source.transcript === null) return documents;
    const text = Buffer.from(transcriptOf(context.store, source.uuid, timeZone, files) ?? '');
    return [document(place(source.transcript), text.length, () => [text]), ...documents];
  });
}

export const gatherFrom =
  (context: Context): Gather =>
  ({ to, selection }, signal) => {
    const preview = plan(context.store, selection);
    return { preview, documents: documentsOf(context, preview, to === 'printer', signal) };
  };
