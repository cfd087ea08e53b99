import { expect, test } from 'vitest';
import { readJournalFile } from '../../tools/journal/reader.ts';
import { tempDir } from '../support/temp.ts';
import { forRandomRuns, simulate } from './run.ts';

const numRuns = Number(process.env.TIPDESK_RUNS ?? 1000);

test(`the six invariants hold over ${numRuns} random runs`, { timeout: numRuns * 300 }, () =>
  forRandomRuns(numRuns, simulate),
);

test('a failing run leaves the journal of its shrunk case', async () => {
  const noReplies = async (world, steps) => {
    await simulate(world, steps);
    expect([...world.journal.read()].map(({ type }) => type)).not.toContain('ReplyQueued');
  };
  const { message } = await forRandomRuns(20, noReplies, tempDir()).catch((error) => error);

  const { entries, damage } = await readJournalFile(/The journal of this run: (.*)$/.exec(message)[1]);
  expect(damage).toBeNull();
  expect(entries.filter(({ type }) => type.endsWith('Queued'))).toMatchObject([{ type: 'ReplyQueued' }]);
});
