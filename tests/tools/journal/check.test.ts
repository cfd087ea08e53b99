import { expect, test } from 'vitest';
import {
  draft,
  itemErased,
  itemListed,
  signedIn,
  sourceErased,
  sourceListed,
} from '../../../projections/testing/builders.ts';
import { asEntries } from '../../../projections/testing/given.ts';
import { check } from '../../../tools/journal/check.ts';
import { explain } from '../../../tools/journal/explain.ts';
import { differences, replay } from '../../../tools/journal/replay.ts';

const source = 's';
/** The events given start at position 4. */
const journal = (...events) =>
  asEntries([signedIn('journalist'), sourceListed(source), itemListed(source, 'm'), ...events]);
const anomalies = (...events) =>
  check({ entries: journal(...events) }).anomalies.map(({ kind, position }) => `${position} ${kind}`);

const R = draft(source, 'R', 'R');
const star = { type: 'StarQueued', source, action: 'A', owner: 'journalist', starred: true };
const seen = { type: 'SeenQueued', source, action: 'A', owner: 'journalist', items: ['m'] };
const tried = (action) => ({ type: 'ActionAttempted', source, item: null, action });
const accepted = [tried('A'), { type: 'ActionAccepted', source, action: 'A' }];
const unstarTried = [
  { ...star, action: 'B', starred: false },
  tried('B'),
  { type: 'ActionCancelled', source, action: 'B' },
];
const attempt = { type: 'ActionAttempted', source, item: 'R', action: 'R' };
const stored = (counter) => ({ type: 'ReplyStored', source, item: 'R', counter });
const round = (more) => ({ type: 'SyncFinished', askedAt: 0, requests: 1, durationMs: 1, ...more });
const rechecked = (askedAt) => ({ type: 'SourceRechecked', source, askedAt });
const failure = {
  ...attempt,
  type: 'ActionFailed',
  code: 'server-error',
  message: '',
  status: 500,
  doubt: true,
  retryAt: 0,
};
const tries = (count, more) =>
  Array(count)
    .fill([attempt, { ...failure, ...more }])
    .flat();
const lost = { code: 'timeout', status: null };
const hours = [1, 2, 3].map((hour) => round({ at: hour * 3_600_000 }));
const late = { type: 'LateAnswerDropped', source, item: null, about: 'listing' };

test.each([
  ['retries that end well', [R, tries(9), attempt, stored(2), round()]],
  ['two refusals so far', [R, tries(2)]],
  ['a dead network', [R, tries(20, lost)]],
  ["an action that waits for its owner's sign-in", [R, signedIn('colleague'), hours]],
  ['a star that a later round shows', [star, accepted, sourceListed(source, { starred: true }), rechecked(6)]],
  ['a stale round that lacks a star', [star, accepted, rechecked(4)]],
  ['a star undone by a later one whose outcome is unknown', [star, accepted, unstarTried, rechecked(9)]],
  ['an item listed again', [itemListed(source, 'm', { read: true })]],
])('no alarm is raised by %s', (_, events) => {
  expect(anomalies(...events)).toEqual([]);
});

test.each([
  ['4 looping-action', [R, tries(3)]],
  ['4 looping-action', [R, tries(8, lost), round()]],
  ['4 failed-action', [R, tries(1, { code: 'refused', retryAt: null })]],
  ['4 stuck-action', [R, hours]],
  ['6 wrong-sender', [R, signedIn('colleague'), attempt]],
  ['6 contradicted-action', [star, accepted, rechecked(6)]],
  ['6 contradicted-action', [seen, accepted, rechecked(6)]],
  ['5 contradicted-action', [R, stored(2), itemListed(source, 'R', { kind: 'reply', counter: 3 })]],
  ['3 duplicate-counter', [itemListed(source, 'n'), itemListed(source, 'n', { read: true })]],
  ['4 rejected-record', [{ type: 'RecordRejected', kind: 'item', record: null, reason: 'size' }]],
  ['5 listed-after-deletion', [sourceErased(source), late, round()]],
  ['5 revived', [sourceErased(source), sourceListed(source), sourceListed(source)]],
  ['5 revived', [itemErased(source, 'm', 1), itemListed(source, 'm')]],
])('an anomaly is named once, with its first event: %s', (expected, events) => {
  expect(anomalies(...events)).toEqual([expected]);
});

const overtaken = journal(
  R,
  draft(source, 'S', 'S'),
  itemListed(source, 'C', { kind: 'reply', counter: 2 }),
  stored(3),
);

test('explain says why a reply and a draft stand where they do', () => {
  expect(explain(overtaken, 'R').now.join(' ')).toMatch(/place 3 of 4.*after counter 1, but the server stored reply C/);
  expect(explain(overtaken, 'S').now.join(' ')).toMatch(/place 4 of 4.*stored as 3, so it moved behind/);
  expect(() => explain(overtaken, 'nothing')).toThrow('No event names');
});

test('the difference between two positions has what was added, moved and changed', () => {
  expect(differences(replay(overtaken, 6), replay(overtaken, 7), 'conversation', { source })).toEqual([
    { change: 'moved', key: 'C', from: 3, to: 1 },
    { change: 'changed', key: 'R', field: 'counter', from: null, to: 3 },
    { change: 'changed', key: 'R', field: 'state', from: 'send-pending', to: 'ready' },
    { change: 'changed', key: 'R', field: 'seenBy', from: [], to: ['journalist'] },
    { change: 'changed', key: 'R', field: 'onServer', from: false, to: true },
  ]);
  expect(differences(replay(overtaken, 1), replay(overtaken), 'sources', {})).toMatchObject([{ change: 'added' }]);
});
