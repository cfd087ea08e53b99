import { defineSourceList } from '../define.ts';
import { overlayOf } from '../rules/overlay.ts';
import { actions } from '../state/actions.ts';
import { contents, type Wait } from '../state/contents.ts';
import { records } from '../state/records.ts';

export interface QueuedTexts {
  readonly source: string;
  readonly lastUpdated: number;
  /** Newest first, since the newest gives the preview. */
  readonly items: readonly { readonly item: string; readonly wait: Wait | null }[];
  /** How many of them have not yet used up their tries. The rest are still tried now and then. */
  readonly pending: number;
}

export const textQueue = defineSourceList({
  name: 'text-queue',
  about: 'The messages and replies still to be fetched, newest conversation first',
  rows(read, source): QueuedTexts[] {
    const { record, items, unlisted, unlistedItems } = read.source(records, source);
    const { ready, fetches } = read.source(contents, source);
    const { sent } = read.source(actions, source);
    const { deleted, deletedItems } = overlayOf(read, source);
    if (!record || unlisted || deleted) return [];
    const wanted = [...items.values()].filter(
      ({ item, kind }) =>
        kind !== 'file' &&
        !ready.has(item) &&
        !sent.has(item) &&
        !deletedItems.has(item) &&
        !unlistedItems?.has(item) &&
        fetches.get(item)?.state !== 'decryption-failed',
    );
    if (wanted.length === 0) return [];
    wanted.sort((a, b) => b.counter - a.counter);
    return [
      {
        source,
        // To the millisecond, as the source list has it.
        lastUpdated: Math.floor(record.lastUpdated),
        items: wanted.map(({ item }) => ({ item, wait: fetches.get(item)?.wait ?? null })),
        pending: wanted.filter(({ item }) => fetches.get(item)?.state !== 'download-failed').length,
      },
    ];
  },
  key: (row) => row.source,
  compare: (a, b) => b.lastUpdated - a.lastUpdated,
});
