import { expect, test } from 'vitest';
import { views } from '../../../projections/registry.ts';
import { readJournalFile } from '../../../tools/journal/reader.ts';
import { replay } from '../../../tools/journal/replay.ts';
import { journalFixture } from '../../support/journals.ts';

test('a reply that the server keeps refusing holds back the next, and both are kept', async () => {
  const { entries, damage } = await readJournalFile(journalFixture('refused-reply'));
  const store = replay(entries);

  expect(damage).toBeNull();
  expect(store.view(views.outbox)).toMatchObject([{ tries: 3 }, { tries: 0 }]);
  expect(store.view(views['action-queue'])).toHaveLength(1);
});
