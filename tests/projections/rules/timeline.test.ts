import { expect, test } from 'vitest';
import { given, itemListed, sourceListed } from '../../../projections/testing/index.ts';
import { conversation } from '../../../projections/views/conversation.ts';

const listed = (item, counter, kind = 'reply') => itemListed('A', item, { kind, counter });
const draft = (item, anchor = 2) => ({
  type: 'ReplyQueued',
  source: 'A',
  item,
  owner: 'jo',
  text: item,
  anchor,
  issued: anchor,
});
const stored = (item, counter) => ({ type: 'ReplyStored', source: 'A', item, counter });

test.each([
  ['drafts with one anchor sort as written', [draft('S'), draft('R')], 'Q S R'],
  ['a draft stays before what arrives later', [draft('R'), listed('C', 3), draft('S', 3)], 'Q R C S'],
  ['later drafts follow one that is stored', [draft('R'), draft('S'), listed('C', 3), stored('R', 4)], 'Q C R S'],
  ['a listing confirms as an answer does', [draft('R'), draft('S'), listed('C', 3), listed('R', 4)], 'Q C R S'],
  ['an earlier draft stays before one that is stored', [draft('R'), draft('S'), stored('S', 3)], 'Q R S'],
  ['a reply that is stored and listed shows once', [draft('R'), stored('R', 3), listed('R', 3)], 'Q R'],
  [
    'time decides nothing',
    [
      { ...draft('S'), at: 9e9 },
      { ...draft('R'), at: 1 },
    ],
    'Q S R',
  ],
])('%s', (_rule, events, order) => {
  const items = given(sourceListed('A'), listed('Q', 2, 'message'), events).view(conversation, { source: 'A' });
  expect(items.map(({ uuid }) => uuid).join(' ')).toBe(order);
});
