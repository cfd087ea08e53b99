// Keeps the files on disk in step with the journal.
import type { Entry } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { contents } from '../../projections/state/contents.ts';
import { records } from '../../projections/state/records.ts';
import { type FileStore, type Form, type ItemRef, innerForm } from './file-store.ts';

/** Every stored file that the journal accounts for. */
export function* wantedFiles(read: Read): Iterable<[ItemRef, Form]> {
  for (const source of read.sourceIds()) {
    const { ready, fetches } = read.source(contents, source);
    for (const content of ready.values()) {
      if (content.type !== 'FileDecrypted') continue;
      yield [content, 'sealed'];
      if (content.innerLayers > 0) yield [content, innerForm(content.innerLayers)];
    }
    for (const item of fetches.keys()) yield [{ source, item }, 'partial'];
  }
}

/** Removes the files that an event has made obsolete. `read` is the state just before it. */
export function removeObsoleteFiles(entry: Entry, read: Read, files: FileStore): void {
  if (entry.type === 'FileDecrypted') files.remove(entry, ['partial']);
  if (entry.type === 'DownloadCancelled') files.remove(entry);
  if (entry.type !== 'SourceErased' && entry.type !== 'ItemErased') return;
  const { items } = read.source(records, entry.source);
  const erased = entry.type === 'ItemErased' ? [items.get(entry.item)] : items.values();
  for (const record of erased) if (record?.kind === 'file') files.remove(record);
}
