import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { embed } from '../../engine/index.ts';
import wordsWritten from '../../examples/words-written.mjs';
import * as api from '../../projections/index.ts';
import { checkConformance } from '../../projections/testing/index.ts';
import { startDemo } from '../support/demo.ts';

const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const read = (name) => readFileSync(path(name), 'utf8');

async function synced(settings) {
  const demo = await startDemo();
  await demo.message(demo.source('quiet heron'), 'three small words');
  const app = await demo.engine({ settings });
  await app.sync();
  await app.close();
  return { demo, profile: app.profile, tipdesk: await demo.cli({ profile: app.profile }) };
}

test.each([
  ['docs/adding-a-view.md', 'projections/views/awaiting-reply.ts'],
  ['docs/adding-a-view.md', 'examples/words-written.mjs'],
  ['docs/writing-a-frontend.md', 'examples/unread.mjs'],
])('%s prints %s as it is, in under 30 lines', (guide, code) => {
  expect(read(guide)).toContain(read(code));
  expect(read(code).split('\n').length).toBeLessThan(30);
});

test("a profile's modules get history by replay, and one that fails is reported while the rest go on", async () => {
  const { profile, tipdesk } = await synced({
    projections: [path('examples/words-written.mjs'), 'throws.mjs', 'absent.mjs'],
  });
  const throws = `export default ({ defineState, defineView }) => {
    const state = defineState({ name: 'brittle', initial: () => ({}), on: { SourceListed() { throw new Error('boom'); } } });
    return [defineView({ name: 'broken', about: '', states: [state], select: (read) => read.state(state) }),
      defineView({ name: 'sources', about: '', select: () => 0 })];
  };`;
  writeFileSync(join(profile, 'throws.mjs'), throws);

  expect(await tipdesk.json('view', 'words-written')).toBe(3);
  expect(await tipdesk.json('sources')).toHaveLength(1);
  const failures = await tipdesk.json('view', 'failures');
  expect(failures.map(({ projection }) => projection).sort()).toEqual(['absent.mjs', 'brittle', 'sources']);
  const { position } = failures.find(({ projection }) => projection === 'brittle');
  expect(position).toBeGreaterThan(1);
  expect(await tipdesk.run(['view', 'broken'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`"brittle" failed at event ${position}: boom`),
  });
});

test("an embedding program's projection reaches other processes", async () => {
  const { profile, tipdesk } = await synced();
  const view = wordsWritten(api);
  checkConformance(view);
  const client = await embed({ profile, projections: [view] });
  onTestFinished(() => client.close());
  expect([await client.read('words-written'), await tipdesk.json('view', 'words-written')]).toEqual([3, 3]);
});

test("the guide's frontend follows a change that another process makes", async () => {
  const { profile, tipdesk } = await synced();
  const child = spawn(process.execPath, [path('examples/unread.mjs'), profile]);
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (text) => {
    output += text;
  });
  await expect.poll(() => output).toBe('1 unread: ["quiet heron"]\n');
  await tipdesk.ok(['seen', 'quiet heron']);
  await expect.poll(() => output).toContain('0 unread');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([0, null]);
});
