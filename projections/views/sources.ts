import * as z from 'zod';
import { defineSourceList, type Read } from '../define.ts';
import { foldText } from '../rules/fold-text.ts';
import { contentOf, type ItemState } from '../rules/item-content.ts';
import { compositionOf, overlayOf } from '../rules/overlay.ts';
import { isoTime } from '../rules/time.ts';
import { type Place, timelineOf } from '../rules/timeline.ts';
import { contents } from '../state/contents.ts';
import { type ItemKind, records } from '../state/records.ts';

export interface Preview {
  readonly kind: ItemKind;
  readonly state: ItemState;
  /** The start of the text on one line, or the file's name. */
  readonly text: string | null;
}

export interface SourceRow {
  readonly uuid: string;
  readonly designation: string;
  readonly starred: boolean;
  readonly unread: boolean;
  readonly unreadCount: number;
  /** The source's latest submission. */
  readonly lastUpdated: string;
  /** Items and drafts, and the files and drafts among them. */
  readonly itemCount: number;
  readonly fileCount: number;
  readonly draftCount: number;
  /** The counter of the last confirmed item, to tell a deletion what the journalist has been shown. */
  readonly lastCounter: number;
  /** The last item. */
  readonly preview: Preview | null;
  readonly hasFailedDraft: boolean;
  readonly hasComposition: boolean;
  readonly fingerprint: string | null;
  readonly archived: boolean;
  /** The server has deleted the source; this copy is read-only. */
  readonly readOnly: boolean;
  /** Read-only and not archived: it waits for the journalist to confirm its erasure. */
  readonly pendingDeletion: boolean;
}

const PREVIEW_CHARS = 160;

function previewOf(read: Read, source: string, last: Place): Preview {
  const { unlisted, unlistedItems } = read.source(records, source);
  const onServer = !unlisted && !unlistedItems?.has(last.uuid);
  const { state, text, fileName } = contentOf(last, read.source(contents, source), onServer);
  const line = text
    ?.trimStart()
    .slice(0, PREVIEW_CHARS)
    .replace(/\s+/g, ' ')
    .replace(/[\ud800-\udbff]$/, '');
  return { kind: last.kind, state, text: line?.trimEnd() ?? fileName };
}

/** A source's row, or null if it is unknown, erased or being deleted. */
export function sourceRow(read: Read, source: string): SourceRow | null {
  const { record, key, archived, unlisted } = read.source(records, source);
  const overlay = overlayOf(read, source);
  if (!record || overlay.deleted) return null;
  let [itemCount, unreadCount, fileCount, draftCount, lastCounter, hasFailedDraft] = [0, 0, 0, 0, 0, false];
  let last: Place | undefined;
  for (const place of timelineOf(read, source)) {
    if (overlay.deletedItems.has(place.uuid)) continue;
    last = place;
    itemCount++;
    if (place.draft) draftCount++;
    else lastCounter = place.counter;
    if (place.draft?.state === 'failed') hasFailedDraft = true;
    if (place.kind === 'file') fileCount++;
    if (place.kind !== 'reply' && !place.record?.read && !overlay.seen.has(place.uuid)) unreadCount++;
  }
  return {
    uuid: source,
    designation: record.designation,
    starred: overlay.starred ?? record.starred,
    unread: unreadCount > 0,
    unreadCount,
    lastUpdated: isoTime(record.lastUpdated),
    itemCount,
    fileCount,
    draftCount,
    lastCounter,
    preview: last ? previewOf(read, source, last) : null,
    hasFailedDraft,
    hasComposition: compositionOf(read, source) !== undefined,
    fingerprint: key?.fingerprint ?? null,
    archived,
    readOnly: unlisted,
    pendingDeletion: unlisted && !archived,
  };
}

const order = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

const newestFirst = (a: SourceRow, b: SourceRow): number => order(b.lastUpdated, a.lastUpdated);

export const sources = defineSourceList({
  name: 'sources',
  about: 'The source list, newest first',
  params: z.strictObject({
    designation: z.string().transform(foldText).optional(),
    starred: z.boolean().optional(),
    unread: z.boolean().optional(),
    archived: z.boolean().optional(),
    pendingDeletion: z.boolean().optional(),
    sort: z.enum(['newest', 'oldest', 'designation']).default('newest'),
  }),
  rows(read, source, filter): SourceRow[] {
    const row = sourceRow(read, source);
    if (!row) return [];
    if (filter.designation && !foldText(row.designation).includes(filter.designation)) return [];
    const flags = ['starred', 'unread', 'archived', 'pendingDeletion'] as const;
    return flags.every((flag) => filter[flag] === undefined || filter[flag] === row[flag]) ? [row] : [];
  },
  key: (row) => row.uuid,
  compare: (a, b, { sort }) =>
    sort === 'designation' ? order(a.designation, b.designation) : newestFirst(a, b) * (sort === 'newest' ? 1 : -1),
});
