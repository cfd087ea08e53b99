import { expect, test } from 'vitest';
import { TwoReplies } from './interleavings-replies.ts';
import { explore } from './interleavings-search.ts';

const [INCOMING, OUTGOING, BOTH] = [['incoming'], ['outgoing'], ['incoming', 'outgoing']];

// `here` and `elsewhere` are what the journalist and a colleague may delete. `reaches` keeps a space from passing
// because the cases that it exists for can no longer be reached.
const spaces = {
  'the incoming reply is listed, downloaded and deleted': {
    space: { incoming: 'unlisted', writes: false, here: INCOMING, elsewhere: INCOMING, rounds: true, faults: 2 },
    reaches: [
      'delete succeeds, download succeeds',
      'incoming DownloadFailed not-found',
      'incoming LateAnswerDropped listing',
    ],
  },
  'the outgoing reply is sent, listed and deleted': {
    space: { incoming: 'read', writes: true, here: OUTGOING, elsewhere: OUTGOING, rounds: true, faults: 2 },
    reaches: [
      'outgoing ActionFailed unconfirmed',
      'outgoing LateAnswerDropped listing',
      'outgoing LateAnswerDropped action',
    ],
  },
  'one reply is sent while the other is downloaded and deleted here': {
    space: { incoming: 'listed', writes: true, here: INCOMING, elsewhere: [], rounds: false, faults: 2 },
    reaches: ['send fails, delete succeeds, download succeeds'],
  },
  'a colleague deletes both replies during retries': {
    space: { incoming: 'listed', writes: true, here: [], elsewhere: BOTH, rounds: false, faults: 2 },
    reaches: ['outgoing ActionFailed unconfirmed', 'incoming DownloadFailed timeout'],
  },
  'a colleague deletes both replies during rounds': {
    space: { incoming: 'read', writes: true, here: [], elsewhere: BOTH, rounds: true, faults: 1 },
    reaches: ['outgoing LateAnswerDropped action', 'incoming ItemErased deleted-elsewhere'],
  },
  'both sides delete both replies': {
    space: { incoming: 'listed', writes: true, here: BOTH, elsewhere: BOTH, rounds: false, faults: 0 },
    reaches: ['outgoing ItemErased discarded', 'outgoing ItemErased deleted-here', 'incoming ItemErased deleted-here'],
  },
};

// The spaces above that have no rounds are slices of this one, which takes too long for CI.
const everything = {
  'both sides delete both replies during retries': {
    space: { incoming: 'listed', writes: true, here: BOTH, elsewhere: BOTH, rounds: false, faults: 2 },
    reaches: Object.values(spaces).flatMap(({ space, reaches }) => (space.rounds ? [] : reaches)),
  },
};
const whole = process.env.TIPDESK_WHOLE_SPACE !== undefined;

for (const [name, { space, reaches }] of Object.entries(whole ? everything : spaces)) {
  test(`the invariants hold in every order in which ${name}`, { timeout: whole ? 0 : 300_000 }, async () => {
    const reached = new Set();
    const { states, transitions, untried } = await explore(() => TwoReplies.begin(space, reached));
    console.log(`${states} states, ${transitions} transitions`);
    expect(untried).toBe(0);
    expect([...reached]).toEqual(expect.arrayContaining(reaches));
  });
}
