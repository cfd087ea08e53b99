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
    const items = itemsOf(store, source)
      .filter(({ onServer, counter, seenBy }) => onServer && (counter as number) <= upTo && !seenBy.includes(owner))
      .map(({ uuid }) => uuid);
    if (items.length > 0) recorder.record([{ type: 'SeenQueued', source, action: randomUuid(random), owner, items }]);
  }),
};
