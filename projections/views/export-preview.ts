import * as z from 'zod';
import { defineView, type Read } from '../define.ts';
import type { ItemState } from '../rules/item-content.ts';
import { isShown } from '../rules/overlay.ts';
import { distinctNames, portableName } from '../rules/portable-name.ts';
import { type ItemKind, records } from '../state/records.ts';
import { itemsOf } from './conversation.ts';

const DESIGNATION_BYTES = 64;

export const exportSelection = z.strictObject({
  sources: z.array(z.string()).min(1),
  transcript: z.boolean().default(true),
  /** All of the sources' files, none, or those with these uuids. */
  files: z.union([z.boolean(), z.array(z.string())]).default(true),
});
export type ExportSelection = z.output<typeof exportSelection>;

export interface ExportedFile {
  readonly item: string;
  readonly name: string;
  /** In the archive, and in the export's folder on a drive. */
  readonly path: string;
  readonly size: number;
}

export interface ExportedSource {
  readonly uuid: string;
  readonly designation: string;
  /** The transcript's path, if it goes. */
  readonly transcript: string | null;
  readonly files: readonly ExportedFile[];
}

export interface LeftOut {
  readonly source: string;
  readonly designation: string;
  readonly item: string;
  readonly kind: ItemKind;
  readonly counter: number | null;
  /** Completes "It is…": "not downloaded" or "not decrypted". */
  readonly reason: string;
}

export interface ExportPreview {
  readonly sources: readonly ExportedSource[];
  /** Files that were asked for and cannot go, and texts for which the transcript has only a placeholder. */
  readonly leftOut: readonly LeftOut[];
  /** Of the files. */
  readonly bytes: number;
  /** Nothing would go, so no job can start. */
  readonly empty: boolean;
}

export const whyAbsent = (state: ItemState): string =>
  state === 'decryption-failed' || state === 'downloaded' ? 'not decrypted' : 'not downloaded';

export function previewOf(read: Read, { sources: wanted, transcript, files: chosen }: ExportSelection): ExportPreview {
  const folderFor = distinctNames();
  const leftOut: LeftOut[] = [];
  const sources = [...new Set(wanted)].flatMap((source): ExportedSource[] => {
    const { record } = read.source(records, source);
    if (!record || !isShown(read, source)) return [];
    const { designation } = record;
    const short = portableName(designation, DESIGNATION_BYTES);
    const folder = `export_data/${folderFor(short)}`;
    const subfolderFor = distinctNames();
    const files: ExportedFile[] = [];
    for (const { uuid: item, kind, counter, state, text, fileName, size } of itemsOf(read, source)) {
      const asked = kind !== 'file' ? transcript : typeof chosen === 'boolean' ? chosen : chosen.includes(item);
      if (!asked || text !== null) continue;
      if (fileName === null) leftOut.push({ source, designation, item, kind, counter, reason: whyAbsent(state) });
      else {
        const path = `${folder}/${subfolderFor(`${counter}-${short}-doc`)}/${portableName(fileName)}`;
        files.push({ item, name: fileName, path, size: size ?? 0 });
      }
    }
    if (!transcript && files.length === 0) return [];
    return [{ uuid: source, designation, transcript: transcript ? `${folder}/transcript.txt` : null, files }];
  });
  const bytes = sources.flatMap(({ files }) => files).reduce((sum, { size }) => sum + size, 0);
  return { sources, leftOut, bytes, empty: sources.length === 0 };
}

export const exportPreview = defineView({
  name: 'export-preview',
  about: 'What an export would hold, under which paths, and what it would leave out',
  params: exportSelection,
  select: previewOf,
});
