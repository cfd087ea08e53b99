import * as z from 'zod';
import { defineList, type Read } from '../define.ts';
import { contentOf, type ItemContent, NO_CONTENT } from '../rules/item-content.ts';
import { overlayOf } from '../rules/overlay.ts';
import { timelineOf } from '../rules/timeline.ts';
import { nameOf } from '../state/accounts.ts';
import { contents } from '../state/contents.ts';
import { type ItemKind, records } from '../state/records.ts';

export interface ConversationItem extends ItemContent {
  readonly uuid: string;
  readonly kind: ItemKind;
  /** Null on a draft. */
  readonly counter: number | null;
  /** A reply's account, and its name, which is null for a deleted account. */
  readonly author: string | null;
  readonly authorName: string | null;
  readonly seenBy: readonly string[];
  /** The names of those in `seenBy` whose accounts still exist. */
  readonly seenByNames: readonly string[];
  /** A submission that no journalist has seen. */
  readonly unread: boolean;
  readonly deletedBySource: boolean;
  /** False once the server has deleted it and only this computer has it. */
  readonly onServer: boolean;
  /** The counters just before this item are missing: those items were deleted. */
  readonly afterGap: boolean;
}

const HIDDEN: ItemContent = { state: 'deleted-locally', ...NO_CONTENT };

/** A source's items in order. `withDeleted` adds those whose deletion is in the outbox, without their content. */
export function itemsOf(read: Read, source: string, withDeleted = false): ConversationItem[] {
  const { unlisted, unlistedItems, tombstones } = read.source(records, source);
  const overlay = overlayOf(read, source);
  const held = read.source(contents, source);
  const items: ConversationItem[] = [];
  let previous = 0;
  for (const place of timelineOf(read, source)) {
    const { uuid, kind, counter, record, sent, draft } = place;
    const deleted = overlay.deleted || overlay.deletedItems.has(uuid);
    if (deleted && !withDeleted) continue;
    const onServer = !draft && !unlisted && !unlistedItems?.has(uuid);
    const author = record ? record.author : (sent?.owner ?? draft?.owner ?? null);
    const marks = overlay.seen.get(uuid);
    const listed = record?.seenBy ?? (sent ? [sent.owner] : []);
    const seenBy = marks ? [...new Set([...listed, ...marks])].sort() : listed;
    const content = deleted ? HIDDEN : contentOf(place, held, onServer);
    // Before a reply that no listing has shown yet, a gap may be something new that has not been synced.
    const gapIsKnown = record !== undefined || tombstones !== null;
    items.push({
      uuid,
      kind,
      counter: draft ? null : counter,
      ...content,
      author,
      authorName: nameOf(read, author),
      seenBy,
      seenByNames: seenBy.flatMap((journalist) => nameOf(read, journalist) ?? []),
      unread: kind !== 'reply' && !record?.read && seenBy.length === 0,
      deletedBySource: record?.deletedBySource ?? false,
      onServer,
      afterGap: !draft && gapIsKnown && counter > previous + 1,
    });
    if (!draft) previous = counter;
  }
  return items;
}

export const conversation = defineList({
  name: 'conversation',
  about: "One source's messages, files, replies and drafts, in order",
  params: z.strictObject({ source: z.string(), withDeleted: z.boolean().default(false) }),
  select: (read, { source, withDeleted }): readonly ConversationItem[] => itemsOf(read, source, withDeleted),
  key: (item) => item.uuid,
});
