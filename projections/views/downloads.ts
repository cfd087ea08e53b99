import type { Problem } from '../../events/problems.ts';
import { defineSourceList } from '../define.ts';
import { overlayOf } from '../rules/overlay.ts';
import { contents, type Fetch, type Wait } from '../state/contents.ts';
import { type ItemKind, records } from '../state/records.ts';

export interface DownloadRow {
  readonly uuid: string;
  readonly source: string;
  readonly designation: string;
  readonly kind: ItemKind;
  readonly counter: number;
  readonly state: Fetch['state'];
  /** Bytes of ciphertext. */
  readonly size: number;
  readonly tries: number;
  readonly error: Problem | null;
  readonly wait: Wait | null;
  readonly position: number;
}

export const downloads = defineSourceList({
  name: 'downloads',
  about: 'Requested files that are not ready yet, and any item that has failed, in the order asked for',
  rows(read, source): DownloadRow[] {
    const { fetches } = read.source(contents, source);
    if (fetches.size === 0) return [];
    const { record, items, unlisted, unlistedItems } = read.source(records, source);
    const { deleted, deletedItems } = overlayOf(read, source);
    if (!record || deleted) return [];
    return [...fetches].flatMap(([uuid, { state, tries, error, wait, requestedAt, checksum }]): DownloadRow[] => {
      const item = items.get(uuid);
      const obtainable = checksum !== null || !(unlisted || unlistedItems?.has(uuid));
      if (!item || !obtainable || deletedItems.has(uuid)) return [];
      const { kind, counter, size } = item;
      const { designation } = record;
      return [{ uuid, source, designation, kind, counter, state, size, tries, error, wait, position: requestedAt }];
    });
  },
  key: (row) => `${row.source} ${row.uuid}`,
  compare: (a, b) => a.position - b.position,
});
