import * as z from 'zod';
import type { Event } from '../../events/index.ts';
import { itemsOf } from '../../projections/views/conversation.ts';
import { randomUuid } from '../effects.ts';
import { command } from './command.ts';
import { ensureShown, ensureWritable, id, ids, ownerOf, upTo } from './look-up.ts';

const setStar = (starred: boolean) =>
  command(z.strictObject({ sources: ids }), ({ store, recorder, random }, { sources }): void => {
    const owner = ownerOf(store);
    for (const source of sources) ensureWritable(store, source);
    recorder.record(
      sources.map((source): Event => ({ type: 'StarQueued', source, action: randomUuid(random), owner, starred })),
    );
  });

export const markCommands = {
  star: setStar(true),
  unstar: setStar(false),

  /** Marks a conversation's items seen by this journalist. Does nothing if they all are. */
  markSeen: command(z.strictObject({ source: id, upTo }), ({ store, recorder, random }, params): void => {
    const { source, upTo = Number.POSITIVE_INFINITY } = params;
    const owner = ownerOf(store);
    ensureShown(store, source);
    const unseen = itemsOf(store, source).filter(
      ({ counter, seenBy }) => counter !== null && counter <= upTo && !seenBy.includes(owner),
    );
    const items = unseen.filter(({ onServer }) => onServer).map(({ uuid }) => uuid);
    const kept = unseen.filter(({ onServer }) => !onServer).map(({ uuid }) => uuid);
    const events: Event[] = [];
    if (items.length > 0) events.push({ type: 'SeenQueued', source, action: randomUuid(random), owner, items });
    if (kept.length > 0) events.push({ type: 'KeptItemsSeen', source, owner, items: kept });
    recorder.record(events);
  }),
};
