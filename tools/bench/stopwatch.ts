export interface Timing {
  readonly medianMs: number;
  readonly p99Ms: number;
  readonly longestMs: number;
}

export function timingOf(samples: readonly number[]): Timing {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share: number): number => sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))] ?? 0;
  return { medianMs: at(0.5), p99Ms: at(0.99), longestMs: at(1) };
}

export async function elapsedMs(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Times `runs` calls, after a fifth as many to warm up. */
export async function repeat(runs: number, work: (n: number) => unknown): Promise<Timing> {
  const samples: number[] = [];
  for (let n = 0; n < runs * 1.2; n++) samples.push(await elapsedMs(() => work(n)));
  return timingOf(samples.slice(-runs));
}

export const residentMb = (): number => process.memoryUsage.rss() / 1e6;

export const peakResidentMb = (): number => (process.resourceUsage().maxRSS * 1024) / 1e6;
