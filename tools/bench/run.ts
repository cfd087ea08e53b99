import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { withKeyRing } from './baselines.ts';
import { CACHE, publicKey } from './corpus.ts';
import { atSize, growth, largeFiles, slowLink } from './suites.ts';

const PARTS = ['usual', 'slow-link', 'file', 'tenfold'];
const USUAL_SOURCES = 1000;

export async function run(chosen: readonly string[]): Promise<void> {
  const unknown = chosen.find((part) => !PARTS.includes(part));
  if (unknown) throw new Error(`There is no part "${unknown}". There are: ${PARTS.join(', ')}.`);
  const wants = (part: string): boolean => chosen.length === 0 || chosen.includes(part);
  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  await publicKey('submission');
  // Beside the corpus, since the system's temporary folder may be in memory, where nothing is durable.
  const folder = mkdtempSync(join(CACHE, 'run-'));
  await withKeyRing(folder, async (keyRing) => {
    const bench = { folder, keyRing };
    const usual = wants('usual') ? await atSize(bench, USUAL_SOURCES, true) : null;
    if (wants('slow-link')) await slowLink(bench);
    if (wants('file')) await largeFiles(bench);
    const tenfold = wants('tenfold') ? await atSize(bench, 10 * USUAL_SOURCES, false) : null;
    if (usual && tenfold) growth(usual, tenfold);
  }).finally(() => rmSync(folder, { recursive: true }));
}
