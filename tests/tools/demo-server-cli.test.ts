import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONVERSATIONS } from '../../tools/demo-server/conversations.ts';
import { cliFor, startCli } from '../support/cli.ts';
import { tempDir } from '../support/temp.ts';

test("demo prints the inbox's address, then a sign-in that syncs every conversation, and leaves nothing", async () => {
  const TMPDIR = tempDir();
  const { child, output, done } = startCli(['demo', '--no-open'], { env: { TMPDIR } });
  await expect.poll(() => output.stdout).toContain('Ctrl-C');
  const url = new URL(output.stdout.split('\n')[0]);
  const context = await fetch(`${url.origin}/context`, { headers: { authorization: `Bearer ${url.hash.slice(1)}` } });
  const { username, passphrase, code } = (await context.json()).demo;
  const tipdesk = cliFor(/--profile (\S+)/.exec(output.stdout)[1]);
  await tipdesk.ok(['sync', '--user', username], { input: `${passphrase}\n${code}\n` });
  const itemCounts = (await tipdesk.json('sources')).map(({ itemCount }) => itemCount);
  expect(itemCounts.sort()).toEqual(CONVERSATIONS.map(({ turns }) => turns.length).sort());

  child.kill('SIGINT');
  await done;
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
