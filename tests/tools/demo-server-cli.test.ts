import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONVERSATIONS } from '../../tools/demo-server/conversations.ts';
import { cli, cliFor, startCli } from '../support/cli.ts';
import { tempDir } from '../support/temp.ts';

test('demo prints every conversation, and leaves nothing behind', async () => {
  const TMPDIR = tempDir();
  const { status, stdout, stderr } = await cli(['demo', '--no-open'], { env: { TMPDIR } });
  expect(status, stderr).toBe(0);
  for (const turn of CONVERSATIONS.flatMap(({ turns }) => turns)) {
    expect(stdout).toContain(turn.message ?? turn.reply ?? turn.file.slice(0, 4));
  }
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test('what demo-server prints is enough to sync, and Ctrl-C removes its key and profile', async () => {
  const TMPDIR = tempDir();
  const { child, output, done } = startCli(['demo-server'], { env: { TMPDIR } });
  await expect.poll(() => output.stdout, { timeout: 25_000 }).toContain('One-time code');
  const printed = (label) => new RegExp(`${label} +(\\S+)`).exec(output.stdout)[1];
  const input = `${printed('Passphrase')}\n${printed('code:')}\n`;
  const { stderr } = await cliFor(printed('--profile')).ok(['sync', '--user', printed('--user')], { input });
  expect(stderr).toContain('Synced 10 sources');

  child.kill('SIGINT');
  expect((await done).status).toBe(130);
  expect(readdirSync(TMPDIR)).toEqual([]);
});
