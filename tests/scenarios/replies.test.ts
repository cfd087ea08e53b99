import { expect, test } from 'vitest';
import { changes, repliesAt, SECOND, stage } from './stage.ts';

test.each([
  ['a retry', (world) => world.pass(5 * SECOND)],
  ['a restart', (world) => world.restart().then(() => world.pass(5 * SECOND))],
  ['a sync', (world) => world.poll()],
])('S6: a reply whose answer was lost is confirmed once by %s', async (_how, recover) => {
  const { world, a } = await stage();
  const uuid = await world.reply(a, 'X');
  const states = world.watch(() => String(world.items(a).flatMap((item) => (item.uuid === uuid ? item.state : []))));
  await world.pass(0, (exchange) => {
    world.handle(exchange);
    exchange.fail('connection-lost');
    return true;
  });
  expect([repliesAt(a), world.items(a)[1].state]).toEqual([['X'], 'send-pending']);
  await recover(world);
  expect(world.items(a).slice(1)).toMatchObject([{ text: 'X', state: 'ready', counter: 2 }]);
  expect([repliesAt(a), a.strayFile, world.outbox()]).toEqual([['X'], false, []]);
  expect(['send-pending', 'sending', 'ready']).toEqual(expect.arrayContaining([...states]));
});

test('S6: a reply whose first try overtakes the retry is sent once, though its id is in use', async () => {
  const { world, a } = await stage();
  const uuid = await world.reply(a, 'X');
  const tries = [];
  await world.pass(5 * SECOND, (exchange) => {
    if (!changes(exchange, uuid)) return false;
    if (tries.push(exchange) === 1) exchange.fail('timeout');
    else world.handle(tries[0]);
    return tries.length === 1;
  });
  expect([tries.length, repliesAt(a)]).toEqual([2, ['X']]);
  expect(world.items(a).slice(1)).toMatchObject([{ text: 'X', state: 'ready' }]);
});

test('a reply that seemed to fail becomes the one confirmed reply when a sync lists it', async () => {
  const { world, a } = await stage();
  await world.reply(a, 'X');
  await world.pass(0, (exchange) => {
    world.handle(exchange);
    return world.answerWith(exchange, 400) ?? true;
  });
  expect(world.items(a)[1].state).toBe('send-failed');
  await world.poll();
  expect([world.items(a).slice(1), world.outbox()]).toMatchObject([[{ text: 'X', state: 'ready' }], []]);
});

test('S7: replies go in the order written, and a refused one keeps its place and text', async () => {
  const { world, a } = await stage();
  const [x, y] = [await world.reply(a, 'X'), await world.reply(a, 'Y'), await world.reply(a, 'Z')];
  await world.pass(10 * SECOND, (exchange) => {
    if (changes(exchange, y)) world.answerWith(exchange, 400);
    else if (changes(exchange, x) && a.counter === 1) {
      world.submit(a, 'message');
      exchange.fail('timeout');
    } else return false;
    return true;
  });
  expect(repliesAt(a)).toEqual(['X', 'Z']);
  for (const next of [() => world.poll(), () => world.restart()]) {
    await next();
    expect(world.items(a)).toMatchObject([
      { kind: 'message', counter: 1 },
      { kind: 'message', counter: 2 },
      { text: 'X', counter: 3 },
      { text: 'Y', counter: null, state: 'send-failed' },
      { text: 'Z', counter: 4 },
    ]);
  }
});

test('S8: a reply waits for its owner, whoever else signs in', async () => {
  const { world, a } = await stage();
  const [ada, ben] = world.journalists;
  await world.reply(a, 'X');
  await world.pass(5 * SECOND, (exchange) => exchange.fail('unreachable') ?? true);
  await world.withSession(world.commands.signOut());
  await world.wait(600 * SECOND);
  expect(world.wire.inFlight).toEqual([]);
  await world.signIn(ben);
  await world.pass(600 * SECOND);
  await expect(world.commands.retryActions({ actions: [world.outbox()[0].id] })).rejects.toThrow(/another journalist/);
  expect([repliesAt(a), world.items(a)[1]]).toMatchObject([[], { author: ada.uuid, state: 'send-pending' }]);
  await world.signIn(ada);
  await world.pass(SECOND);
  expect([...a.items].slice(1).map(({ author }) => author.uuid)).toEqual([ada.uuid]);
});

test('S9: a source without a key can be read, and replied to once the key arrives', async () => {
  const { world, a } = await stage();
  const keyless = world.server.addSource({ designation: 'new arrival' });
  world.submit(keyless, 'message');
  await world.poll();
  expect([world.items(keyless), world.row(keyless)]).toMatchObject([[{ state: 'ready' }], { cannotReply: 'no-key' }]);
  await expect(world.reply(keyless, 'X')).rejects.toThrow(/no public key/);
  keyless.key = a.key;
  await world.poll();
  expect(world.row(keyless)).toMatchObject({ cannotReply: null, composition: 'X' });
  await world.reply(keyless, 'X');
  await world.pass(SECOND);
  expect([repliesAt(keyless), world.row(keyless).composition]).toEqual([['X'], '']);
});

test('S14: an expired token asks for a sign-in, is used no more, and the reply is then sent once', async () => {
  const { world, a } = await stage();
  await world.reply(a, 'X');
  world.clock.elapsed += 9 * 3600 * SECOND;
  await world.pass(SECOND);
  expect(world.status()).toMatchObject({ signedIn: false, pausedBy: 'expired' });
  await world.wait(600 * SECOND);
  expect([world.wire.inFlight, repliesAt(a)]).toEqual([[], []]);
  await world.signIn(world.journalists[0]);
  await world.pass(5 * SECOND);
  expect([repliesAt(a), world.outbox()]).toEqual([['X'], []]);
});
