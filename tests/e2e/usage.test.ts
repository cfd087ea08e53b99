import { expect, test } from 'vitest';
import { cliFor } from '../support/cli.ts';
import { tempDir } from '../support/temp.ts';

const JOURNAL = 'tests/fixtures/journals/refused-reply.jsonl';

test.each([
  [['show', 'quiet', 'heron'], 'Put quotes around'],
  [['config', 'pollSeconds', '120'], "After 'config' comes one of: get, set, unset"],
  [['config', 'get', 'proxy', 'server'], 'too many arguments'],
  [['outbox', 'undo'], "After 'outbox' comes one of: retry, cancel"],
  [['journal', 'explain', JOURNAL], "missing required argument 'ID'"],
  [['journal', 'replay', JOURNAL, '--view', 'conversation'], 'source: is needed'],
])('the mistake in %j is named, as wrong usage', async (args, advice) => {
  expect(await cliFor(tempDir()).run(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(advice) });
});
