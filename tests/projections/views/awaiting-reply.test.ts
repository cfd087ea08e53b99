import { expect, test } from 'vitest';
import { checkConformance, draft, given, message, reply, sourceListed } from '../../../projections/testing/index.ts';
import { awaitingReply } from '../../../projections/views/awaiting-reply.ts';

test('a source awaits a reply until somebody has written one', () => {
  const story = given(sourceListed('a'), message('a', 'Q', 'Hello', { counter: 1 }));
  expect(story.view(awaitingReply)).toMatchObject([{ uuid: 'a' }]);

  story.and(reply('a', 'R', 'Thank you', { counter: 2 }), message('a', 'S', 'More', { counter: 3 }));
  expect(story.view(awaitingReply)).toMatchObject([{ uuid: 'a' }]);

  story.and(draft('a', 'T', 'Go on', { anchor: 3 }));
  expect(story.view(awaitingReply)).toEqual([]);
});

test('it is deterministic, the same in any batching, and forgets what was erased', () => {
  expect(() => checkConformance(awaitingReply)).not.toThrow();
});
