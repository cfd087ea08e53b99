import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, startCli } from '../support/cli.ts';
import { startDemo } from '../support/demo.ts';
import { journalFixture, newPath } from '../support/journals.ts';

const EXAMPLE = journalFixture('refused-reply');
const NO_PROFILE = ['--profile', '/nonexistent'];
const journal = (...args) => cli(['journal', ...args, ...NO_PROFILE]);
const json = async (...args) => JSON.parse((await journal(...args, '--json')).stdout);

test('an export replays, without a profile, in the shapes of sources and show', async () => {
  const demo = await startDemo();
  await demo.message(demo.source('quiet heron'), 'Are you there?');
  const tipdesk = await demo.cli();
  await tipdesk.sync();
  const [hidden, open] = [newPath(), newPath()];

  const { stdout, stderr } = await tipdesk.ok(['journal', 'export', '--to', hidden, '--source', 'Quiet Heron']);
  const [, pseudonym] = /(id-\w+) +quiet heron/.exec(stdout);
  expect(stderr).toContain('It lacks');
  expect(readFileSync(hidden, 'utf8')).not.toMatch(/heron|there|March|127\.0|PGP/);
  expect(await json('replay', hidden, '--view', 'conversation', '--source', pseudonym)).toMatchObject({
    uuid: pseudonym,
    items: [{ kind: 'message', counter: 1, state: 'ready' }],
  });

  expect((await tipdesk.ok(['journal', 'export', '--to', open, '--unredacted'])).stderr).toContain('Warning');
  expect(await json('replay', open, '--view', 'sources')).toEqual(await tipdesk.json('sources'));
  expect(await json('replay', open, '--view', 'conversation', '--source', 'quiet heron')).toEqual(
    await tipdesk.json('show', 'quiet heron'),
  );
  expect(await tipdesk.json('journal', 'check')).toMatchObject({ anomalies: [] });

  const [{ position }] = await tipdesk.json('journal', 'log', '--source', 'quiet heron');
  expect(await json('log', hidden, '--from', `${position}`, '--to', `${position}`)).toMatchObject([
    { source: pseudonym },
  ]);
});

test("the manual's worked example prints what the manual shows", async () => {
  const manual = readFileSync(new URL('../../docs/support.md', import.meta.url), 'utf8');
  const steps = [...manual.matchAll(/^\$ tipdesk journal (.*)\n([^$`]*)/gm)];
  expect(steps.length).toBeGreaterThan(2);
  for (const [, command, shown] of steps) {
    const { stdout, status } = await journal(
      ...command.split(' ').map((word) => (word.endsWith('.jsonl') ? EXAMPLE : word)),
    );
    expect([stdout.trim(), status]).toEqual([shown.trim(), command.startsWith('check') ? 1 : 0]);
  }
});

test('a damaged file replays up to the line named, and its text cannot drive the terminal', async () => {
  const path = newPath();
  const text = readFileSync(EXAMPLE, 'utf8').replaceAll('designation]', '\\u001b[2J');
  writeFileSync(path, text.slice(0, -10));
  const { stdout, stderr, status } = await journal('replay', path);

  expect(status).toBe(0);
  expect(stderr).toContain(`Line ${text.split('\n').length - 1} is cut off`);
  expect(stdout).toContain('\\u001b[2J');
  expect(stdout).not.toContain('\u001b');
});

test("a module's view is replayed too", async () => {
  const path = `${newPath()}.mjs`;
  const select = '(read) => read.view(outbox).length';
  writeFileSync(
    path,
    `export default ({ defineView, outbox }) => defineView({ name: 'n', about: '', select: ${select} })`,
  );

  expect(await json('replay', EXAMPLE, '--module', path, '--view', 'n')).toBe(2);
});

test('journal open prints its address and serves the page', async () => {
  const { output } = startCli(['journal', 'open', EXAMPLE, '--no-open', ...NO_PROFILE]);
  await expect.poll(() => output.stdout, { timeout: 20_000 }).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#/);

  expect((await fetch(output.stdout.trim())).status).toBe(200);
});
