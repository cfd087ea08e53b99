// One random run, and the search for one that fails.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { writeJournal } from '../../engine/diagnostics/export.ts';
import { Checker } from './checker.ts';
import { settle } from './effects.ts';
import { calmDown, steps, weights } from './steps.ts';
import { World } from './world.ts';

const stepName = fc.constantFrom(...Object.keys(steps).flatMap((name) => Array(weights[name] ?? 1).fill(name)));
const script = fc.array(fc.tuple(stepName, fc.nat(11), fc.nat(11)), { maxLength: 60, size: 'max' });
const settings = fc.record({
  api: fc.constantFrom('v1', 'v2'),
  remoteDeletion: fc.constantFrom('erase', 'erase', 'ask'),
});

export async function simulate(world, chosenSteps) {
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
  checker.checkRetention(chosenSteps.at(-1)?.[2] ?? 0);
  await calmDown(world);
  checker.checkSettled();
  checker.checkReplay();
  checker.checkJournal();
}

/** Runs `property(world, steps)` on random cases. A failure names the exported journal of the shrunk one. */
export async function forRandomRuns(numRuns, property, folder = tmpdir()) {
  let failed = [];
  const run = async (chosenSettings, chosenSteps) => {
    const world = new World(chosenSettings);
    await property(world, chosenSteps).catch((error) => {
      failed = [...(world.journal?.read() ?? [])];
      throw error;
    });
  };
  await fc
    .assert(fc.asyncProperty(settings, script, run), { numRuns, includeErrorInReport: true })
    .catch(async (error) => {
      const path = join(mkdtempSync(join(folder, 'tipdesk-failed-run-')), 'journal.jsonl');
      await writeJournal(() => failed, { path, unredacted: true, replace: false });
      throw new Error(`${error.message}\n\nThe journal of this run: ${path}`);
    });
}
