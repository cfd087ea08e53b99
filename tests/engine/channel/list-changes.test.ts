import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges, diffLists } from '../../../engine/channel/list-changes.ts';

const key = (row) => row[0];
const lists = fc.uniqueArray(fc.stringMatching(/^[a-l][01]$/), { selector: key });

test('the changes between two lists turn the first into the second', () => {
  fc.assert(
    fc.property(lists, lists, (before, after) => {
      expect(applyChanges(before, diffLists(before, after, key))).toEqual(after);
    }),
    { numRuns: 1000 },
  );
});

test('a row that goes to the other end is one move', () => {
  expect(diffLists([...'abcd'], [...'bcda'], key)).toEqual([{ op: 'move', from: 0, to: 3 }]);
});
