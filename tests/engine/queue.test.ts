import { expect, test } from 'vitest';
import { conversation } from '../../projections/views/conversation.ts';
import { startDemo } from '../support/demo.ts';
import { hastyClock } from '../support/hasty-clock.ts';

async function backlog(count) {
  const demo = await startDemo();
  const source = demo.source();
  for (let n = 0; n < count; n++) await demo.message(source, 'hello');
  const app = await demo.engine({ effects: { clock: hastyClock() } });
  return { demo, app, source, states: () => app.view(conversation, { source: source.uuid }).map(({ state }) => state) };
}

test('a backlog is fetched over at most 8 kept-alive connections', async () => {
  const { demo, app, states } = await backlog(24);
  await app.sync();
  expect(states()).toEqual(Array(24).fill('ready'));
  expect(demo.server.connections).toBeLessThanOrEqual(8);
});

test('a stalled file holds up no message', async () => {
  const { demo, app, source, states } = await backlog(0);
  await demo.file(source, 'memo.txt', 'content');
  const stalled = demo.intercept(/download/, (_request, handle) => ({ ...handle(), cutAfter: 5, stall: true }));
  app.sync({ files: true }).catch(() => {});
  await stalled;
  await demo.message(source, 'hello');
  await expect.poll(states, { timeout: 10_000 }).toEqual(['downloading', 'ready']);
});

test('a token that expires midway ends the sync, and a new sign-in finishes the work', async () => {
  const { demo, app, states } = await backlog(2);
  demo.intercept(/download/, () => demo.instance.accounts.expireTokens());
  await expect(app.sync()).rejects.toMatchObject({ code: 'sign-in-needed' });
  await app.sync();
  expect(states()).toEqual(['ready', 'ready']);
});

test('a server that dies midway ends the sync, and the queue resumes when it returns', async () => {
  const { demo, app, states } = await backlog(2);
  demo.intercept(/download/, () => void demo.server.close());
  expect((await app.sync()).error).toMatchObject({ code: 'unreachable' });
  await demo.server.listen();
  await expect.poll(states, { timeout: 10_000 }).toEqual(['ready', 'ready']);
});

test.each([
  ['an error', { status: 500, headers: {}, body: '' }],
  ['a broken connection', 'drop'],
])('a sync ends when every download meets %s', async (_what, answer) => {
  const { demo, app, states } = await backlog(4);
  demo.intercept(/download/, () => answer, Infinity);
  const { error, failedItems } = await app.sync();
  expect(error ?? failedItems).toBeTruthy();
  expect(states()).not.toContain('ready');
});

test('the newest conversation is fetched first', async () => {
  const { demo, app, source } = await backlog(12);
  source.lastUpdated -= 60_000;
  const newest = await demo.message(demo.source(), 'news');
  await app.sync();
  expect(
    demo
      .requests(/download/)
      .slice(0, 8)
      .join(),
  ).toContain(newest.uuid);
});

test('rounds never overlap', async () => {
  const { demo, app } = await backlog(1);
  await app.signIn();
  demo.server.switches.latencyMs = 20;
  const first = app.sync();
  await demo.intercept(/v1\/replies$/, () => {});
  await Promise.all([first, app.sync(), app.sync()]);
  expect(demo.requests(/v1\/(replies|sources)$/).join(' ')).toMatch(/^(GET \S+replies GET \S+sources ?){2,}$/);
});

test('each failed round doubles the wait for the next', async () => {
  const demo = await startDemo();
  const [hasty, waits] = [hastyClock(), []];
  const after = (ms, callback) => {
    waits.push(ms);
    return hasty.after(ms, callback);
  };
  const app = await demo.engine({ effects: { clock: { ...hasty, after } } });
  const fourth = demo.intercept(/v1\/sources$/, () => ({ status: 500, headers: {}, body: '' }), 4);
  await app.signIn();
  await fourth;
  expect(waits.filter((ms) => ms >= 1000).slice(0, 4)).toEqual([60_000, 2000, 4000, 8000]);
});
