import { expect, test } from 'vitest';
import { check } from '../../tools/journal/check.ts';
import { shownIn } from '../../tools/profile-loader/shown.ts';
import { SECOND, stage } from '../scenarios/stage.ts';

const DAY = 86_400 * SECOND;
const count = (world, type) => [...world.journal.read()].filter((entry) => entry.type === type).length;

async function busyDay(settings) {
  const { world, a } = await stage(settings);
  for (const text of ['Dear', 'Dear source']) await world.commands.compose({ source: a.uuid, text });
  await world.commands.star({ sources: [a.uuid] });
  await world.reply(a, 'Thank you');
  await world.pass(600 * SECOND);
  return world;
}

test.each([
  [{}, 30],
  [{ retentionDays: 3 }, 3],
])('with %o, superseded events go by themselves after %i days, and no view changes', async (settings, days) => {
  const world = await busyDay(settings);
  const [before, polls] = [shownIn(world.store), count(world, 'SyncFinished')];
  world.clock.elapsed += (days - 1) * DAY;
  await world.start();
  expect(count(world, 'SyncFinished')).toBe(polls);

  world.clock.elapsed += 2 * DAY;
  await world.start();
  const types = ['SyncFinished', 'CompositionSaved', 'StarQueued', 'ActionAttempted', 'ReplyQueued', 'TextDecrypted'];
  expect(types.map((type) => count(world, type))).toEqual([1, 1, 0, 0, 1, 3]);
  await world.start();
  expect(shownIn(world.store)).toEqual(before);
  expect(check({ entries: [...world.journal.read()] }).anomalies).toEqual([]);
});

test('an engine that stays running applies retention after a round, once a day, and spares what is recent', async () => {
  const world = await busyDay();
  world.clock.error += 31 * DAY;
  await world.pass(300 * SECOND);
  expect([count(world, 'RetentionApplied'), count(world, 'SyncFinished')]).toEqual([1, 5]);
});
