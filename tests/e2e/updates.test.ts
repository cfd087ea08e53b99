import { expect, test } from 'vitest';
import { updateChecks } from '../../projections/views/updates.ts';
import { startCli } from '../support/cli.ts';
import { startDemo } from '../support/demo.ts';
import { startFeed } from '../support/feed.ts';
import { eventually } from '../support/routes.ts';

test('"serve" is a launch and checks, other commands do neither, and a try that is killed still counts', async () => {
  const [demo, feed] = [await startDemo(), await startFeed(() => {})];
  const { ok, json, profile } = await demo.cli({ settings: { updateFeed: feed.url } });
  const first = await demo.engine({ profile });
  await first.commands.inboxLaunched();
  await first.close();
  expect((await json('view', 'updates')).ask).toBe(false);

  const serve = startCli(['serve', '--no-open', '--profile', profile]);
  await eventually(() => expect(serve.output.stdout).toContain('http'));
  expect((await json('view', 'updates')).ask).toBe(true);
  expect(feed.requests).toEqual([]);
  expect((await ok(['updates', 'on'])).stdout).toContain('Update checks are on');
  await eventually(() => expect(feed.requests).toHaveLength(1));
  serve.child.kill('SIGKILL');
  await serve.done;

  const next = await demo.engine({ profile });
  const { position } = next.store;
  await next.commands.inboxLaunched();
  expect(next.store.state(updateChecks).waitingSince).not.toBeNull();
  expect(next.store.position).toBe(position);
});
