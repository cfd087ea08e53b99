// A deletion is held for a moment so that it can be undone, by cancelling its action. What the server has already
// deleted needs no action, and is erased at once.
import * as z from 'zod';
import type { Event } from '../../events/index.ts';
import { overlayOf } from '../../projections/rules/overlay.ts';
import { actions } from '../../projections/state/actions.ts';
import { compositions } from '../../projections/state/compositions.ts';
import { records } from '../../projections/state/records.ts';
import { rejections } from '../../projections/state/rejections.ts';
import { itemsOf } from '../../projections/views/conversation.ts';
import type { Context } from '../context.ts';
import { randomUuid } from '../effects.ts';
import { limits } from '../limits.ts';
import { eraseItem, eraseSource } from '../sync/erasures.ts';
import { command } from './command.ts';
import { ensureShown, findItem, id, ids, ownerOf, upTo } from './look-up.ts';

const held = ({ store, random, clock }: Context, source: string) => ({
  source,
  action: randomUuid(random),
  owner: ownerOf(store),
  heldUntil: clock.now() + limits.undoMs,
});

/** Journals the events and returns the ids of the actions among them that can be undone. */
function queue({ recorder }: Context, events: readonly Event[]): string[] {
  recorder.record(events);
  return events.flatMap((event) => ('heldUntil' in event ? [event.action] : []));
}

function itemDeletion(context: Context, source: string, items: readonly string[], conversation: boolean): Event[] {
  const { store } = context;
  const { unlisted, unlistedItems } = store.source(records, source);
  const isGone = (item: string): boolean => unlisted || unlistedItems?.has(item) === true;
  const erasures = items.filter(isGone).map((item) => eraseItem(store, source, item, 'deleted-here'));
  const remaining = items.filter((item) => !isGone(item));
  if (remaining.length === 0) return erasures;
  return [...erasures, { type: 'ItemDeletionQueued', ...held(context, source), items: remaining, conversation }];
}

/** Replaces any earlier deletion of the source that stopped or failed. */
export function sourceDeletion(context: Context, source: string, shownUpTo = Number.POSITIVE_INFINITY): Event[] {
  const { store } = context;
  const { unlisted, items } = store.source(records, source);
  if (unlisted) return [eraseSource(store, source, 'deleted-here')];
  // Items whose own deletion is waiting are no longer shown, but the journalist had them.
  const { deletedItems } = overlayOf(store, source);
  const had = [...items.values()].filter(
    ({ item, kind, counter }) => kind !== 'reply' && (counter <= shownUpTo || deletedItems.has(item)),
  );
  // A malformed record can never be shown, and does not say whose it is. One that is known by now is not news later.
  const unreadable = [...store.state(rejections).values()].flatMap(({ kind, record }) =>
    kind === 'item' && record !== null && !items.has(record) ? [record] : [],
  );
  const earlier = [...store.source(actions, source).open.values()].filter(({ kind }) => kind === 'delete-source');
  return [
    ...earlier.map(({ id: action }): Event => ({ type: 'ActionCancelled', source, action })),
    { type: 'SourceDeletionQueued', ...held(context, source), had: [...had.map(({ item }) => item), ...unreadable] },
  ];
}

export const deletionCommands = {
  deleteItems: command(z.strictObject({ items: ids, source: id.optional() }), (context, params): string[] => {
    const bySource = new Map<string, string[]>();
    for (const item of params.items) {
      const { source } = findItem(context.store, item, params.source);
      bySource.set(source, [...(bySource.get(source) ?? []), item]);
    }
    return queue(
      context,
      [...bySource].flatMap(([source, items]) => itemDeletion(context, source, items, false)),
    );
  }),

  /** Deletes the items that are here now, with the drafts and compositions, and keeps the source. */
  deleteConversation: command(z.strictObject({ source: id, upTo }), (context, params): string[] => {
    const { store } = context;
    const { source, upTo = Number.POSITIVE_INFINITY } = params;
    ensureShown(store, source);
    const { deletedItems } = overlayOf(store, source);
    const { sent } = store.source(actions, source);
    // A reply written here was shown as a draft, even if it has been given its counter since.
    const shown = itemsOf(store, source).filter(({ uuid, counter }) => (counter ?? 0) <= upTo || sent.has(uuid));
    const typed = [...store.source(compositions, source).keys()].filter((item) => !deletedItems.has(item));
    return queue(context, itemDeletion(context, source, [...shown.map(({ uuid }) => uuid), ...typed], true));
  }),

  /** `upTo` gives, by source, the `lastCounter` that the journalist was shown when they confirmed. */
  deleteSources: command(
    z.strictObject({ sources: ids, upTo: z.record(id, z.int().nonnegative()).optional() }),
    (context, { sources, upTo }): string[] => {
      for (const source of sources) ensureShown(context.store, source);
      return queue(
        context,
        sources.flatMap((source) => sourceDeletion(context, source, upTo?.[source])),
      );
    },
  ),
};
