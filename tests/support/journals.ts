import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeJournal } from '../../engine/diagnostics/export.ts';
import { tempDir } from './temp.ts';

export const journalFixture = (name) => fileURLToPath(new URL(`../fixtures/journals/${name}.jsonl`, import.meta.url));

export const newPath = () => join(tempDir(), 'journal.jsonl');

/** Exports entries, and gives the file's `path` and `text` and the `pseudonyms`. */
export async function exported(entries, { unredacted = false } = {}) {
  const path = newPath();
  const { pseudonyms } = await writeJournal(() => entries, { path, unredacted, replace: false });
  return { path, pseudonyms, text: readFileSync(path, 'utf8') };
}
