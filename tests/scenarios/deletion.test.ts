import { expect, test } from 'vitest';
import { views } from '../../projections/registry.ts';
import { encrypted } from '../simulation/effects.ts';
import { changes, ROUND_ANSWERS, SECOND, stage } from './stage.ts';

const counters = (items) => [...items].map(({ counter }) => counter);

test.each(ROUND_ANSWERS)('S1: a deleted source never comes back, with answers late from number %i', async (n) => {
  const { world, a, b } = await stage();
  await world.commands.deleteSources({ sources: [a.uuid] });
  const shown = world.watch(() => world.row(a) !== null || world.items(a).length > 0);
  const message = world.submit(a, 'message');
  world.submit(b, 'message');
  const late = await world.lateRound(n);
  // Only the late answers have the message: one that the server still held would stop the deletion.
  world.server.deleteItem(message);
  await world.pass(11 * SECOND, late);
  expect(world.server.sources.has(a.uuid)).toBe(false);

  world.server.sources.set(a.uuid, a);
  world.submit(a, 'message');
  await world.pass(SECOND);
  await world.poll();
  await world.restart();
  expect([...shown]).toEqual([false]);
  expect(world.items(b).map(({ state }) => state)).toEqual(['ready', 'ready']);
});

test('S2: deleting a conversation spares what arrives meanwhile, however often it is repeated', async () => {
  const { world, a } = await stage();
  world.submit(a, 'file');
  world.colleagueReplies(a);
  await world.poll();
  const doomed = [...a.items];
  await world.commands.deleteConversation({ source: a.uuid });
  world.submit(a, 'message');
  world.colleagueReplies(a);
  let losses = 2;
  await world.pass(40 * SECOND, (exchange) => {
    if (!doomed.some(({ uuid }) => changes(exchange, uuid)) || losses-- <= 0) return false;
    world.handle(exchange);
    exchange.fail('connection-lost');
    return true;
  });
  await world.poll();
  expect(losses).toBeLessThan(0);
  expect([counters(a.items), counters(world.items(a))]).toEqual([
    [4, 5],
    [4, 5],
  ]);
  expect(world.row(a).unread).toBe(true);
  expect(world.outbox()).toEqual([]);
});

test.each([
  ['here', (world, a) => world.commands.deleteConversation({ source: a.uuid })],
  ['by a colleague', (world, a) => world.server.deleteConversation(a)],
])('S4: a conversation deleted %s leaves no search hit and no preview', async (_where, remove) => {
  const { world, a } = await stage();
  world.server.submit(a, 'message', encrypted('marzipan'));
  await world.poll();
  const traces = () => [world.store.view(views.search, { text: 'marzipan' }).length, world.row(a).preview?.text];
  expect(traces()).toEqual([1, 'marzipan']);
  await remove(world, a);
  await world.poll();
  expect(traces()).toEqual([0, undefined]);
  await world.pass(11 * SECOND);
  await world.restart();
  expect(traces()).toEqual([0, undefined]);
});

test('a deletion can be undone for 10 seconds, and then goes out', async () => {
  const { world, a, b } = await stage();
  const [undone] = await world.commands.deleteSources({ sources: [a.uuid, b.uuid] });
  await world.pass(10 * SECOND - 1);
  expect([world.row(a), world.server.sources.size]).toEqual([null, 3]);
  await world.commands.cancelActions({ actions: [undone] });
  await world.pass(1);
  expect([a, b].map(({ uuid }) => world.server.sources.has(uuid))).toEqual([true, false]);
  expect(world.items(a)).toMatchObject([{ state: 'ready' }]);
});

test('an explicit sync ends the time to undo', async () => {
  const { world, a } = await stage();
  await world.commands.deleteSources({ sources: [a.uuid] });
  const report = world.commands.sync({});
  await world.pass(SECOND);
  expect(await report).toMatchObject({ error: null, unsentActions: 0 });
  expect(world.server.sources.has(a.uuid)).toBe(false);
});

test.each([true, false])('a source that wrote since stops its deletion and asks (synced first: %s)', async (synced) => {
  const { world, a } = await stage();
  await world.commands.deleteSources({ sources: [a.uuid] });
  world.submit(a, 'message');
  if (synced) await world.poll();
  await world.pass(11 * SECOND);
  await world.restart();
  expect(world.outbox()).toMatchObject([{ state: 'needs-confirmation' }]);
  expect([a.items.size, world.items(a).length]).toEqual([2, 2]);
  await world.commands.retryActions({ actions: [world.outbox()[0].id] });
  await world.pass(11 * SECOND);
  expect([world.server.sources.has(a.uuid), world.row(a), world.outbox()]).toEqual([false, null, []]);
});

test('items that are already being deleted do not count as written since', async () => {
  const { world, a } = await stage();
  await world.commands.deleteConversation({ source: a.uuid });
  await world.commands.deleteSources({ sources: [a.uuid], upTo: { [a.uuid]: world.row(a).lastCounter } });
  expect(world.outbox()).toMatchObject([{ kind: 'delete-source', state: 'pending' }]);
  await world.pass(11 * SECOND);
  expect(world.server.sources.has(a.uuid)).toBe(false);
});

test('an archived source outlives the server’s copy, read-only, until unarchiving is confirmed', async () => {
  const { world, a, b } = await stage();
  const sources = [a.uuid];
  await world.commands.archive({ sources });
  for (const source of [a, b]) world.server.deleteSource(source);
  await world.poll();
  await world.restart();
  expect([world.row(a), world.row(b)]).toMatchObject([{ readOnly: true, pendingDeletion: false }, null]);
  await expect(world.reply(a, 'Hello')).rejects.toThrow(/deleted from the server/);
  await expect(world.commands.star({ sources })).rejects.toThrow(/read-only/);
  await expect(world.commands.unarchive({ sources })).rejects.toMatchObject({ code: 'confirmation-needed' });
  expect(world.items(a)).toMatchObject([{ state: 'ready', onServer: false }]);
  await world.commands.unarchive({ sources, confirmed: true });
  expect([world.row(a), world.items(a)]).toEqual([null, []]);
});

test.each(['deleteSource', 'deleteConversation'])('what is kept after %s can be marked seen', async (deletion) => {
  const { world, a } = await stage();
  await world.commands.archive({ sources: [a.uuid] });
  world.server[deletion](a);
  await world.poll();
  expect(world.row(a).unread).toBe(true);
  await world.commands.markSeen({ source: a.uuid });
  expect(world.outbox()).toEqual([]);
  await world.restart();
  expect([world.row(a).unread, world.items(a)[0].unread]).toEqual([false, false]);
});

test('unarchiving a source that the server still has erases nothing', async () => {
  const { world, a } = await stage();
  await world.commands.archive({ sources: [a.uuid] });
  await world.commands.unarchive({ sources: [a.uuid] });
  expect(world.row(a)).toMatchObject({ archived: false, itemCount: 1 });
});

test('with remoteDeletion "ask", a source deleted elsewhere waits to be deleted or archived', async () => {
  const { world, a, b } = await stage({ remoteDeletion: 'ask' });
  for (const source of [a, b]) world.server.deleteSource(source);
  await world.poll();
  await world.restart();
  for (const source of [a, b]) expect(world.row(source)).toMatchObject({ pendingDeletion: true, itemCount: 1 });
  expect(await world.commands.deleteSources({ sources: [a.uuid] })).toEqual([]);
  await world.commands.archive({ sources: [b.uuid] });
  expect([world.row(a), world.row(b)]).toMatchObject([null, { pendingDeletion: false, itemCount: 1 }]);
});

test('on API v1, an item that the server cannot delete does not keep the rest of its conversation there', async () => {
  const { world, a } = await stage({ api: 'v1' });
  const [stuck] = a.items;
  for (let i = 0; i < 3; i++) world.submit(a, 'message');
  await world.poll();
  await world.commands.deleteConversation({ source: a.uuid });
  await world.pass(
    12 * SECOND,
    (exchange) => changes(exchange, stuck.uuid) && (world.answerWith(exchange, 500) ?? true),
  );
  expect([counters(a.items), world.outbox()]).toMatchObject([[1], [{ itemCount: 1, lastError: { status: 500 } }]]);
});
