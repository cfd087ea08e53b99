import { describe, expect, test } from 'vitest';
import { versionOf } from '../../../engine/server/v2/version.ts';
import { views } from '../../../projections/registry.ts';
import { json } from '../../../tools/demo-server/api/exchange.ts';
import { repliesAt, SECOND, stage } from '../../scenarios/stage.ts';

const ZOE = '33333333-3333-4333-8333-333333333333';
const ZOE_VERSION = '1b20075071b091e1702ebd5896701537181300c6317ba96456d52b2323ec1fd0';

test.each([
  [{ foo: 'bar', baz: 'biz' }, '2231968214a50f92d216048c7fc624c061372a4225e9e94aca88bdfaca162087'],
  [
    {
      uuid: '22222222-2222-4222-8222-222222222222',
      source: '11111111-1111-4111-8111-111111111111',
      size: 612,
      seen_by: [ZOE],
      kind: 'message',
      is_read: true,
      interaction_count: 1,
    },
    '643bee19ac9de91daffd1710d60ae891d312848dec21747820f670bc1529b366',
  ],
  [{ uuid: ZOE, username: 'zoe', last_name: null, first_name: 'Zoë 🦊' }, ZOE_VERSION],
  [
    { sources: {}, journalists: { [ZOE]: ZOE_VERSION }, items: {} },
    '373463c8abc8eb2f5e1a80be66372d200845621bdc0efde19d458d7ac55f7198',
  ],
])('a version is the hash that the server computes: vector %#', (record, version) => {
  expect(versionOf(record)).toBe(version);
});

const onV2 = () => stage({ api: 'v2' });
const bodyOf = ({ request }) => JSON.parse(request.body ?? '{}');
const eventsIn = (exchange) => bodyOf(exchange).events ?? [];

function logRequests(world) {
  const log = [];
  world.observers.push({ handling: ({ method, path }) => void log.push(`${method} ${path}`) });
  return log;
}

/** Changes the JSON of what the server answers. */
function rewrite(world, exchange, change) {
  world.handle(exchange);
  const body = JSON.parse(exchange.answer.body);
  change(body);
  exchange.answer = json(200, body);
  exchange.deliver();
  return true;
}

/** Answers the first batch of events with one status for each, and runs none of them. */
function statusOnce(status) {
  let done = false;
  return (exchange) => {
    if (done || eventsIn(exchange).length === 0) return false;
    const events = Object.fromEntries(eventsIn(exchange).map(({ id }) => [id, [status, null]]));
    exchange.answer = json(200, { events, items: {}, sources: {} });
    exchange.deliver();
    done = true;
    return true;
  };
}

const everything = (world) =>
  world.store.view(views.sources).map((row) => [row, world.store.view(views.conversation, { source: row.uuid })]);

describe('listing', () => {
  test('an unchanged poll is one request, also after a restart and with accented names', async () => {
    const { world } = await onV2();
    world.colleague.firstName = 'Zoë 🦊';
    await world.poll();
    await world.start();
    await world.signIn(world.journalists[0]);
    const statuses = [];
    const note = (exchange) => {
      world.handle(exchange);
      statuses.push(exchange.answer.status);
    };
    await world.pass(SECOND, note);
    await world.poll(note);
    expect(statuses).toEqual([304, 304]);
  });

  test('a profile moves from v1 to v2 with the same views, and downloads nothing again', async () => {
    const { world, a, b } = await stage({ api: 'v1' });
    world.colleagueReplies(a);
    world.server.markSeen(world.colleague, b.items);
    world.submit(b, 'file');
    await world.poll();
    await world.commands.download({ items: [world.items(b).at(-1).uuid] });
    await world.pass(SECOND);
    const [before, log] = [everything(world), logRequests(world)];

    world.api = 'v2';
    await world.restart();
    expect(world.status()).toMatchObject({ api: 'v2', error: null });
    expect(everything(world)).toEqual(before);
    expect(log.filter((line) => line.includes('/api/v1/'))).toEqual(['POST /api/v1/token']);
  });

  test('a server without hints is probed, and is never sent a list of prefixes', async () => {
    const { world, a, b } = await onV2();
    const complete = world.complete.bind(world);
    world.complete = (exchange) =>
      exchange.request.path.endsWith('/token')
        ? rewrite(world, exchange, (body) => delete body.hints)
        : complete(exchange);
    await world.restart();
    const log = logRequests(world);
    await world.commands.deleteSources({ sources: [a.uuid, b.uuid] });
    await world.pass(11 * SECOND);
    expect([world.status().api, world.server.sources.size]).toEqual(['v2', 1]);
    expect(log.filter((line) => line.includes(','))).toEqual([]);
  });

  test('a record that is newer than the index is corrected when the index returns to its old version', async () => {
    const { world, a } = await onV2();
    world.submit(a, 'message');
    await world.poll((exchange) => void (exchange.request.method === 'POST' && world.server.setStar(a, true)));
    expect(world.row(a).starred).toBe(true);
    world.server.setStar(a, false);
    await world.poll();
    expect(world.row(a).starred).toBe(false);
  });

  test('a malformed record is rejected once, and an index of the wrong shape erases nothing', async () => {
    const { world, a, b } = await onV2();
    const [bad] = [world.submit(a, 'message'), world.submit(b, 'message')];
    await world.poll(
      (exchange) =>
        exchange.request.method === 'POST' && rewrite(world, exchange, ({ items }) => delete items[bad.uuid].size),
    );
    expect([world.items(a).length, world.items(b).length, world.status().rejectedRecords]).toEqual([1, 2, 1]);
    const log = logRequests(world);
    await world.poll();
    expect(log).toEqual(['GET /api/v2/index']);

    world.server.setStar(a, true);
    await world.poll((exchange) => rewrite(world, exchange, (body) => delete body.sources));
    expect([world.status().error.code, world.store.view(views.sources).length]).toEqual(['bad-answer', 3]);
  });

  test.each(['first sync', 'flood between two syncs'])(
    'S21: a %s shrinks its requests, keeps its progress and starts with the newest',
    async (when) => {
      const { world } = await onV2();
      const flood = Array.from({ length: 1500 }, () => world.addSource());
      for (const source of flood) for (let i = 0; i < 3; i++) world.submit(source, 'file');
      const readable = [];
      world.observers.push({
        recorded: (entries) => readable.push(...entries.filter(({ type }) => type === 'TextDecrypted')),
      });
      const fetched = [];
      // This link carries no answer over 150 kB.
      const slowLink = (exchange) => {
        world.handle(exchange);
        if (exchange.answer.body.length > 150_000) return exchange.fail('timeout') ?? true;
        fetched.push(...(bodyOf(exchange).items ?? []));
        return false;
      };
      if (when === 'first sync') {
        await world.start();
        await world.signIn(world.journalists[0]);
      } else await world.commands.resume();
      await world.pass(30 * SECOND, slowLink);

      expect(world.status()).toMatchObject({ error: null, pendingTexts: 0 });
      expect(world.store.view(views.sources).reduce((sum, row) => sum + row.itemCount, 0)).toBe(6003);
      expect(fetched).toHaveLength(6000);
      const newest = flood.slice(-20).map(({ uuid }) => uuid);
      expect(readable.slice(0, 32).map(({ source }) => source)).toEqual(expect.arrayContaining(newest));
    },
  );

  test('a large batch is journalled in parts, and other work gets a turn between them', async () => {
    const { world } = await onV2();
    const source = world.addSource();
    for (let i = 0; i < 449; i++) world.submit(source, 'file');
    const happened = [];
    world.observers.push({
      recorded(entries) {
        const items = entries.filter(({ type }) => type === 'ItemListed');
        if (items.length === 0) return;
        happened.push(items.length);
        world.clock.after(0, () => happened.push('turn'));
      },
    });
    await world.commands.resume();
    await world.pass(30 * SECOND);
    expect(happened).toEqual([190, 'turn', 200, 'turn', 60, 'turn']);
  });
});

describe('events', () => {
  test('the outbox goes as one batch, whose ids run by priority and then by age', async () => {
    const { world, a, b, c } = await onV2();
    await world.commands.pause();
    await world.commands.star({ sources: [a.uuid] });
    await world.reply(b, 'X');
    await world.commands.deleteConversation({ source: c.uuid });
    await world.pass(11 * SECOND);
    const batches = [];
    await world.poll((exchange) => void (eventsIn(exchange).length > 0 && batches.push(eventsIn(exchange))));
    const inRunOrder = (events) =>
      events.toSorted((x, y) => Number(BigInt(x.id) - BigInt(y.id))).map(({ type }) => type);
    expect(batches.map(inRunOrder)).toEqual([['item_deleted', 'reply_sent', 'source_starred']]);
    expect([world.outbox(), a.starred, repliesAt(b), c.items.size]).toEqual([[], true, ['X'], 0]);
  });

  test.each([
    [208, ['X'], []],
    [500, ['X'], []],
    [400, [], [{ state: 'failed', text: 'X' }]],
    [404, [], [{ state: 'failed', text: 'X' }]],
    [409, [], [{ state: 'failed', text: 'X' }]],
    [501, [], [{ state: 'failed', text: 'X' }]],
  ])(
    'a reply that meets status %i and is not there is sent once or fails with its text',
    async (status, stored, outbox) => {
      const { world, a } = await onV2();
      await world.reply(a, 'X');
      await world.pass(5 * SECOND, statusOnce(status));
      expect(repliesAt(a)).toEqual(stored);
      expect(world.outbox()).toMatchObject(outbox);
    },
  );

  test('a deletion that meets 410 is done, and a star that meets 208 without its effect is sent again', async () => {
    const { world, a, b } = await onV2();
    await world.commands.deleteSources({ sources: [a.uuid] });
    await world.pass(11 * SECOND, statusOnce(410));
    await world.commands.star({ sources: [b.uuid] });
    await world.pass(SECOND, statusOnce(208));
    expect([world.row(a), b.starred, world.outbox()]).toEqual([null, true, []]);
  });

  test('a reply whose event fails is sent again, even if counters went to items never seen here', async () => {
    const { world, a } = await onV2();
    world.submit(a, 'message');
    world.server.deleteConversation(a);
    await world.poll();
    await world.reply(a, 'X');
    await world.pass(5 * SECOND, statusOnce(500));
    expect([repliesAt(a), world.outbox()]).toEqual([['X'], []]);
  });

  test('after a lost answer an event keeps its id, so the server does not run it twice', async () => {
    const { world, a } = await onV2();
    await world.commands.star({ sources: [a.uuid] });
    const ids = [];
    await world.pass(5 * SECOND, (exchange) => {
      if (ids.push(...eventsIn(exchange).map(({ id }) => id)) !== 1) return false;
      world.handle(exchange);
      return exchange.fail('timeout') ?? true;
    });
    expect([ids, world.outbox()]).toEqual([[ids[0], ids[0]], []]);
  });

  test('an event that fails the whole batch is isolated and goes by API v1', async () => {
    const { world, a, b, c } = await onV2();
    await world.commands.pause();
    await world.commands.markSeen({ source: a.uuid });
    await world.commands.star({ sources: [b.uuid, c.uuid] });
    const isUnknown = ({ type }) => type === 'source_conversation_seen';
    await world.poll((exchange) => eventsIn(exchange).some(isUnknown) && (world.answerWith(exchange, 400) ?? true));
    expect([[...a.items][0].seenBy.size, b.starred, c.starred, world.outbox()]).toEqual([1, true, true, []]);
  });

  test.each([
    ["a colleague's star", (world, source) => world.server.setStar(source, true), []],
    ['a new message', (world, source) => world.submit(source, 'message'), ['needs-confirmation']],
  ])(
    "a source's deletion that conflicts with %s is resent only if the source wrote nothing",
    async (_, interfere, left) => {
      const { world, a } = await onV2();
      await world.commands.deleteSources({ sources: [a.uuid] });
      let sent = 0;
      await world.pass(
        11 * SECOND,
        (exchange) => void (eventsIn(exchange).length > 0 && sent++ === 0 && interfere(world, a)),
      );
      expect(world.outbox().map(({ state }) => state)).toEqual(left);
      expect([world.server.sources.has(a.uuid), sent]).toEqual(left.length > 0 ? [true, 1] : [false, 2]);
    },
  );
});
