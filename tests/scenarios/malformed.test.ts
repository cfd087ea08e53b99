import { expect, test } from 'vitest';
import { SECOND, stage } from './stage.ts';

test('a submission whose record is malformed stops its source’s deletion only while it is new', async () => {
  const { world, a } = await stage();
  await world.commands.deleteSources({ sources: [a.uuid] });
  const { uuid } = world.submit(a, 'message');
  const spoil = (exchange) => {
    world.handle(exchange);
    const { body } = exchange.answer;
    if (!String(body).includes(uuid)) return;
    const spoilt = JSON.parse(body, (_, value) => (value?.uuid === uuid ? { ...value, size: null } : value));
    exchange.answer = { ...exchange.answer, body: JSON.stringify(spoilt) };
  };
  await world.pass(11 * SECOND, spoil);
  await world.poll(spoil);
  expect([world.outbox(), world.status().rejectedRecords]).toMatchObject([[{ state: 'needs-confirmation' }], 1]);

  await world.commands.deleteSources({ sources: [a.uuid] });
  await world.pass(11 * SECOND, spoil);
  expect([world.server.sources.has(a.uuid), world.outbox()]).toEqual([false, []]);
});
