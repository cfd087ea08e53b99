import { expect, test } from 'vitest';
import { systemClock } from '../../../engine/effects.ts';
import { updates } from '../../../projections/views/updates.ts';
import { startDemo } from '../../support/demo.ts';
import { RELEASE, startFeed } from '../../support/feed.ts';
import { eventually } from '../../support/routes.ts';

const HOUR = 3_600_000;

/** Timers of a minute or more fire only through `pass`. Setting `time` is a jump. */
function slowClock() {
  const timers = new Set();
  const clock = {
    time: Date.now(),
    now: () => clock.time,
    after(ms, callback) {
      if (ms < 60_000) return systemClock.after(ms, callback);
      const timer = { left: ms, callback };
      timers.add(timer);
      return () => timers.delete(timer);
    },
    pass(ms) {
      clock.time += ms;
      for (const timer of [...timers]) {
        timer.left -= ms;
        if (timer.left <= 0 && timers.delete(timer)) timer.callback();
      }
    },
  };
  return clock;
}

async function installed(settings = {}) {
  const [demo, feed, clock] = [await startDemo(), await startFeed(), slowClock()];
  let app = await demo.engine({ settings: { updateFeed: feed.url, ...settings }, effects: { clock } });
  const user = {
    feed,
    clock,
    view: () => app.view(updates),
    shows: (expected) => eventually(() => expect(user.view()).toMatchObject(expected)),
    tries: () => [...app.journal.read()].filter(({ type }) => type === 'UpdateCheckStarted').length,
    choose: (enabled) => app.commands.setUpdateChecks({ enabled }),
    launch: (options) => app.commands.inboxLaunched(options),
    async restart() {
      app = await app.reopen();
      await user.launch();
    },
    consent: () => user.launch().then(() => user.choose(true)),
  };
  return user;
}

test('the second launch asks, a reconnection is no launch, and a no is final', async () => {
  const { launch, restart, choose, view, tries, clock } = await installed();
  await launch();
  await launch({ again: true });
  expect(view().ask).toBe(false);
  await restart();
  expect(view().ask).toBe(true);
  await choose(false);
  await restart();
  clock.pass(24 * HOUR);
  expect(view()).toMatchObject({ ask: false, enabled: false });
  expect(tries()).toBe(0);
});

test('only an inbox checks, and a known release shows after a restart with no request', async () => {
  const { launch, restart, choose, view, shows, tries, feed } = await installed();
  await choose(true);
  expect(tries()).toBe(0);
  await launch();
  await shows({ release: { version: '99.0.0', changelog: 'Better', url: RELEASE.html_url } });
  await restart();
  expect(view().release.version).toBe('99.0.0');
  expect([tries(), feed.requests.length]).toEqual([1, 1]);
});

test('failed tries wait 12 hours too, and are counted until a success', async () => {
  const { consent, restart, choose, shows, tries, feed, clock } = await installed();
  feed.answer = (response) => response.writeHead(503).end();
  await consent();
  await shows({ errorsInARow: 1, error: { status: 503 } });
  clock.pass(12 * HOUR - 60_000);
  await choose(false).then(() => choose(true));
  await restart();
  expect(tries()).toBe(1);
  clock.pass(60_000);
  await shows({ errorsInARow: 2 });
  feed.answer = RELEASE;
  clock.pass(12 * HOUR);
  await shows({ errorsInARow: 0, error: null, release: { version: '99.0.0' } });
  expect(feed.requests).toHaveLength(3);
});

test.each([
  ['switching off', ({ choose }) => choose(false).then(() => choose(true))],
  ['the end of the engine', ({ restart }) => restart()],
])('%s cuts a check off, which still counts as a try and is no error', async (_, cut) => {
  const user = await installed();
  user.feed.answer = () => {};
  await user.consent();
  await eventually(() => expect(user.feed.requests).toHaveLength(1));
  await cut(user);
  await eventually(() => expect(user.feed.requests[0].socket.destroyed).toBe(true));
  expect([user.tries(), user.view().error]).toEqual([1, null]);
});

test('a clock that jumps back neither brings a check nearer nor stops them for good', async () => {
  const { consent, restart, shows, tries, clock } = await installed();
  await consent();
  await shows({ release: {} });
  clock.time -= 5000 * HOUR;
  await restart();
  clock.pass(7 * HOUR);
  await restart();
  expect(tries()).toBe(1);
  clock.pass(5 * HOUR);
  expect(tries()).toBe(2);
});

test.each([
  ['no-feed', { updateFeed: undefined }],
  ['no-network', { proxyCommand: ['false'] }],
  ['no-network', { proxyVm: 'sd-proxy', qrexecClient: 'false' }],
])('with %s nothing is asked, and checks cannot be switched on (%j)', async (unavailable, settings) => {
  const { launch, choose, view, tries } = await installed(settings);
  await launch().then(() => launch());
  await expect(choose(true)).rejects.toThrow('Update checks stay off');
  expect(view()).toMatchObject({ unavailable, enabled: false, ask: false });
  expect(tries()).toBe(0);
});
