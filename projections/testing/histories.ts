// Plausible histories to try a projection on: three sources that write, are answered, and lose items or are erased.
import type { Event } from '../../events/index.ts';
import {
  draft,
  itemErased,
  itemListed,
  journalistListed,
  message,
  reply,
  signedIn,
  sourceErased,
  sourceListed,
} from './builders.ts';

const SAMPLE_SOURCES = ['a', 'b', 'c'] as const;

const STEPS = 40;
const [ME, COLLEAGUE] = ['journalist', 'colleague'];

interface Conversation {
  readonly source: string;
  readonly items: string[];
  counter: number;
}

type Move = (conversation: Conversation, id: string) => Event[];

function next(conversation: Conversation, item: string): { counter: number } {
  conversation.items.push(item);
  return { counter: ++conversation.counter };
}

const writes: Move = (to, id) => [
  sourceListed(to.source, { lastUpdated: to.counter * 1000 }),
  ...message(to.source, id, `message ${id}`, next(to, id)),
];

const MOVES: readonly Move[] = [
  writes,
  writes,
  (to, id) => [
    itemListed(to.source, id, { kind: 'file', ...next(to, id) }),
    { type: 'DownloadRequested', source: to.source, item: id },
  ],
  (to, id) => reply(to.source, id, `reply ${id}`, { author: COLLEAGUE, seenBy: [COLLEAGUE], ...next(to, id) }),
  ({ source, items, counter }, id) => {
    items.push(id);
    return [draft(source, id, `draft ${id}`, { anchor: counter })];
  },
  (to, id) => [
    draft(to.source, id, `sent ${id}`, { anchor: to.counter }),
    { type: 'ActionAttempted', source: to.source, item: id, action: id },
    { type: 'ReplyStored', source: to.source, item: id, ...next(to, id) },
  ],
  ({ source, items }, id) => {
    items.push(id);
    return [{ type: 'CompositionSaved', source, item: id, owner: ME, text: `typing ${id}` }];
  },
  ({ source, counter }, action) => [{ type: 'StarQueued', source, action, owner: ME, starred: counter % 2 === 0 }],
  ({ source, items }, action) =>
    items.length > 0 ? [{ type: 'SeenQueued', source, action, owner: ME, items: [...items] }] : [],
  ({ source, items }) => items.splice(-1).map((item) => itemErased(source, item)),
  ({ source, items }) => items.splice(0, 1).map((item) => itemErased(source, item)),
  () => [{ type: 'SyncFinished', askedAt: 0, requests: 1, durationMs: 100 }],
];

/** The same for the same seed. */
export function sampleHistory(seed: number): Event[] {
  let state = seed + 1;
  const below = (limit: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const living: Conversation[] = SAMPLE_SOURCES.map((source) => ({ source, items: [], counter: 0 }));
  const events = [signedIn(ME), journalistListed(ME), journalistListed(COLLEAGUE)];
  for (const conversation of living) events.push(...writes(conversation, `${conversation.source}0`));
  for (let step = 1; step <= STEPS; step++) {
    const conversation = living[below(living.length)] as Conversation;
    events.push(...(MOVES[below(MOVES.length)] as Move)(conversation, `${conversation.source}${step}`));
    if (living.length > 1 && below(STEPS) === 0) events.push(sourceErased((living.pop() as Conversation).source));
  }
  return seed % 2 === 0 ? events : [...events, { type: 'JournalistErased', journalist: COLLEAGUE }];
}
