import { expect, test } from 'vitest';
import { cliFor } from '../support/cli.ts';
import { startDemo } from '../support/demo.ts';
import { SUBMISSION_KEY } from '../support/recording.ts';
import { tempDir } from '../support/temp.ts';

const JOURNAL = 'tests/fixtures/journals/refused-reply.jsonl';

test.each([
  [['init', '--no-qubes'], 'No profile was created'],
  [['show', 'quiet', 'heron'], 'Put quotes around'],
  [['config', 'pollSeconds', '120'], "After 'config' comes one of: get, set, unset"],
  [['config', 'get', 'proxy', 'server'], 'too many arguments'],
  [['outbox', 'undo'], "After 'outbox' comes one of: retry, cancel"],
  [['journal', 'explain', JOURNAL], "missing required argument 'ID'"],
  [['journal', 'replay', JOURNAL, '--view', 'conversation'], 'source: is needed'],
])('the mistake in %j is named, as wrong usage', async (args, advice) => {
  expect(await cliFor(tempDir()).run(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(advice) });
});

test('a --profile that names a file is refused by init, and doctor does not advise changing its mode', async () => {
  const tipdesk = cliFor(JOURNAL);
  expect(await tipdesk.run(['init', '--server', 'http://127.0.0.1:1', '--key', SUBMISSION_KEY])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a file is in the way'),
  });
  const { stdout } = await tipdesk.run(['doctor', '--offline']);
  expect(stdout).toContain('There is no profile');
  expect(stdout).not.toContain('chmod');
});

test('journal explain takes a designation, as journal log does', async () => {
  const demo = await startDemo();
  const source = demo.source('quiet heron');
  await demo.message(source, 'Hello');
  const app = await demo.engine();
  await app.sync();
  await app.close();
  expect(await cliFor(app.profile).json('journal', 'explain', 'Quiet Heron')).toMatchObject({ source: source.uuid });
});
