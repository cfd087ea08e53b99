import { expect, test } from 'vitest';
import { readAsSource, startDemo } from '../support/demo.ts';

test('every action works from the command line, with its exit status', { timeout: 120_000 }, async () => {
  const demo = await startDemo();
  const [heron, otter] = [demo.source('quiet heron'), demo.source('brisk otter')];
  const message = await demo.message(heron, 'Hello');
  await demo.message(otter, 'Hello');
  otter.starred = true;
  const { run, ok, json, sync } = await demo.cli();
  const failure = async (...args) => {
    const { status, stderr } = await run(args);
    return `${status} ${stderr}`;
  };
  expect((await sync()).status).toBe(0);

  expect(await failure('reply', 'quiet heron', ' ')).toMatch(/^1 .*empty/);
  await ok(['reply', 'quiet heron', '-'], { input: 'Thank you' });
  await ok(['star', 'quiet heron']);
  await ok(['unstar', otter.uuid]);
  await ok(['seen', 'quiet heron']);
  expect(await failure('delete', 'brisk otter')).toMatch(/^2 .*1 source with 1 item.*--yes/);
  const { stderr } = await ok(['delete', 'brisk otter', '--yes']);
  await ok(stderr.match(/tipdesk (outbox cancel \S+)/)[1].split(' '));

  demo.refuseNextReply();
  expect((await sync()).status).toBe(1);
  expect([heron.starred, otter.starred, message.seenBy.has(demo.journalist)]).toEqual([true, false, true]);
  const unsent = await json('outbox');
  expect(unsent).toMatchObject([{ kind: 'reply', state: 'failed', text: 'Thank you' }]);
  await ok(['outbox', 'retry', unsent[0].id]);
  await ok(['delete', 'quiet heron', '--item', message.uuid, '--yes']);
  await ok(['archive', 'brisk otter']);
  demo.instance.deleteSource(otter);
  expect((await sync()).status).toBe(0);
  expect(await Promise.all([...heron.items].map(readAsSource))).toEqual(['Thank you']);

  expect(await failure('unarchive', 'brisk otter')).toMatch(/^2 .*only copy/);
  await ok(['unarchive', 'brisk otter', '--yes']);
  expect(await json('sources')).toMatchObject([{ uuid: heron.uuid }]);
});
