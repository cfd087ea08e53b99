import { expect, test } from 'vitest';
import { changes, mentions, ROUND_ANSWERS, repliesAt, SECOND, stage } from './stage.ts';

test.each(ROUND_ANSWERS)('S11: stars outlast a sync whose answers are late from number %i', async (n) => {
  const { world, a, b } = await stage();
  for (const source of [a, b]) world.submit(source, 'file');
  const late = await world.lateRound(n);
  await world.commands.star({ sources: [a.uuid, b.uuid] });
  await world.commands.unstar({ sources: [b.uuid] });
  await world.commands.star({ sources: [b.uuid] });
  const starred = world.watch(() => world.row(a).starred && world.row(b).starred);
  await world.pass(SECOND, late);
  await world.pass(SECOND);
  await world.poll();
  expect([[...starred], a.starred, b.starred]).toEqual([[true], true, true]);
  world.server.setStar(a, false);
  await world.poll();
  expect(world.row(a).starred).toBe(false);
});

test('S11: a star that is refused for good reverts, and the journalist is told', async () => {
  const { world, a } = await stage();
  await world.commands.star({ sources: [a.uuid] });
  await world.pass(0, (exchange) => world.answerWith(exchange, 400) ?? true);
  expect([world.row(a).starred, world.status().failedActions]).toEqual([false, 1]);
  expect(world.outbox()).toMatchObject([{ kind: 'star', state: 'failed', lastError: { status: 400 } }]);
});

test('S12: a deletion that always fails blocks nothing, backs off and stays visible', async () => {
  const { world, a, b, c } = await stage();
  await world.commands.deleteSources({ sources: [a.uuid] });
  await world.commands.star({ sources: [b.uuid] });
  await world.reply(c, 'X');
  const times = [];
  await world.pass(80 * SECOND, (exchange) => {
    if (!changes(exchange, a.uuid)) return false;
    world.answerWith(exchange, 500);
    return times.push(world.clock.elapsed);
  });
  expect([b.starred, repliesAt(c)]).toEqual([true, ['X']]);
  expect(times.slice(1).map((time, i) => (time - times[i]) / SECOND)).toEqual([1, 2, 4, 8, 16, 32]);
  expect(world.outbox()).toMatchObject([
    { kind: 'delete-source', tries: 7, lastError: { status: 500 }, nextTryAt: expect.any(String), cancellable: true },
  ]);
});

test('S13: a source that was read stays read, and a colleague’s reading counts', async () => {
  const { world, a, b } = await stage();
  world.server.markSeen(world.colleague, b.items);
  await world.poll();
  await world.commands.markSeen({ source: a.uuid });
  const unread = world.watch(() => world.row(a).unread);
  await world.withSession(world.commands.signOut());
  await world.signIn(world.journalists[0]);
  await world.pass(5 * SECOND);
  expect([[...unread], world.row(b).unread]).toEqual([[false], false]);

  for (const source of [a, b]) world.submit(source, 'message');
  await world.poll();
  // A frontend marks what arrives in the conversation that it has open.
  await world.commands.markSeen({ source: a.uuid });
  await world.poll();
  expect([world.row(a).unread, world.row(b).unread]).toEqual([false, true]);
  expect([...a.items].map(({ seenBy }) => seenBy.has(world.journalists[0]))).toEqual([true, true]);
  world.server.markSeen(world.colleague, b.items);
  await world.poll();
  expect(world.row(b).unread).toBe(false);
});

test('behind a stalled backlog of downloads, deletions go out, then replies, then stars', async () => {
  // On API v2 they share one request, in which their ids give the order.
  const { world, a, b, c } = await stage({ api: 'v1' });
  const busy = world.addSource();
  const backlog = [...busy.items, ...Array.from({ length: 30 }, () => world.submit(busy, 'message'))];
  const isDownload = (exchange) => backlog.some(({ uuid }) => mentions(exchange, uuid));
  await world.poll(isDownload);
  await world.commands.pause();
  await world.commands.star({ sources: [a.uuid] });
  await world.reply(b, 'X');
  await world.commands.deleteConversation({ source: c.uuid });
  await world.wait(11 * SECOND);
  const isAction = (exchange) => [a, b, c].some(({ uuid }) => mentions(exchange, uuid));
  const order = [];
  await world.poll((exchange) => {
    if (isAction(exchange)) order.push([a, b, c].findIndex(({ uuid }) => mentions(exchange, uuid)));
    return isDownload(exchange);
  });
  expect(order).toEqual([2, 1, 0]);

  expect(world.wire.inFlight.filter(isDownload).length).toBeGreaterThan(6);
  await world.reply(b, 'Y');
  await world.pass(0, isDownload);
  expect(repliesAt(b)).toEqual(['X', 'Y']);
});

test('an action that fails every request that carries it does not take down those queued with it', async () => {
  const { world, a, b, c } = await stage();
  await world.commands.pause();
  await world.commands.star({ sources: [a.uuid, b.uuid] });
  await world.reply(c, 'X');
  const failA = (exchange) => changes(exchange, a.uuid) && (world.answerWith(exchange, 500) ?? true);
  await world.poll(failA);
  await world.pass(2 * SECOND, failA);
  expect([b.starred, repliesAt(c), world.outbox().map(({ source }) => source)]).toEqual([true, ['X'], [a.uuid]]);
});
