import fc from 'fast-check';
import { test } from 'vitest';
import { Checker } from './checker.ts';
import { settle } from './effects.ts';
import { calmDown, steps, weights } from './steps.ts';
import { World } from './world.ts';

const numRuns = Number(process.env.TIPDESK_RUNS ?? 1000);

const stepName = fc.constantFrom(...Object.keys(steps).flatMap((name) => Array(weights[name] ?? 1).fill(name)));
const script = fc.array(fc.tuple(stepName, fc.nat(11), fc.nat(11)), { maxLength: 60, size: 'max' });
const settings = fc.record({
  api: fc.constantFrom('v1', 'v2'),
  remoteDeletion: fc.constantFrom('erase', 'erase', 'ask'),
});

async function simulate(chosenSettings, chosenSteps) {
  const world = new World(chosenSettings);
  const checker = new Checker(world);
  world.submit(world.addSource(), 'file');
  world.addSource();
  await world.start();
  await world.signIn(world.journalists[0]);
  await world.wait(50, true);

  for (const [name, a, b] of chosenSteps) {
    await steps[name](world, checker, a, b);
    await settle();
    checker.verify();
  }
  checker.checkReplay();
  await calmDown(world);
  checker.checkSettled();
  checker.checkReplay();
}

test(`the six invariants hold over ${numRuns} random runs`, { timeout: numRuns * 300 }, async () => {
  await fc.assert(fc.asyncProperty(settings, script, simulate), { numRuns, includeErrorInReport: true });
});
