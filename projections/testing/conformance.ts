// What every projection owes the engine, checked on sample histories and on your own.

import type { Entry } from '../../events/index.ts';
import { withoutErased } from '../../events/subjects.ts';
import type { View } from '../define.ts';
import { withoutSuperseded } from '../rules/superseded.ts';
import { same } from '../runtime/same.ts';
import { asEntries, type Events, storeWith } from './given.ts';
import { sampleHistory } from './histories.ts';

export interface ConformanceOptions<Input> {
  /** Each set of parameters to try. The sample histories' sources are `a`, `b` and `c`. */
  readonly params?: readonly Input[];
  /** Tried as well as the samples. */
  readonly histories?: readonly Events[];
}

const SAMPLES = 30;
const BATCH_SIZES = [1, 2, 7];

/** What a subscriber holds after the entries have arrived so many at a time, or without `size`, after a replay. */
function watched<Input>(
  view: View<unknown, Input>,
  params: Input | undefined,
  entries: readonly Entry[],
  size?: number,
): unknown {
  const store = storeWith(view);
  if (!size) store.apply(entries);
  let latest: unknown;
  let failure: unknown;
  store.observe(view, params).subscribe({
    next(value) {
      // The copy is what a frontend would have: it does not follow an object that a handler changes later.
      latest = JSON.parse(JSON.stringify(value) ?? 'null');
    },
    error(error: unknown) {
      failure = error;
    },
  });
  for (let start = 0; size && start < entries.length; start += size) store.apply(entries.slice(start, start + size));
  if (failure) throw failure;
  return latest;
}

/** Throws unless the view is deterministic, is the same in any batching, and forgets what was erased. */
export function checkConformance<Input>(view: View<unknown, Input>, options: ConformanceOptions<Input> = {}): void {
  const samples = Array.from({ length: SAMPLES }, (_, seed) => sampleHistory(seed));
  for (const entries of [...(options.histories ?? []), ...samples].map((history) => asEntries(history))) {
    for (const params of options.params ?? [undefined]) {
      const whole = watched(view, params, entries);
      const compare = (fault: string, other: unknown): void => {
        if (same(whole, other)) return;
        const story = entries.map((entry) =>
          `${entry.type} ${'item' in entry ? entry.item : 'source' in entry ? entry.source : ''}`.trim(),
        );
        throw new Error(
          `The view "${view.name}" ${fault}.\n  one way:   ${JSON.stringify(whole)}\n  the other: ${JSON.stringify(other)}\n  after: ${story.join(', ')}`,
        );
      };
      compare('is not deterministic', watched(view, params, entries));
      for (const size of BATCH_SIZES)
        compare('depends on how events are batched', watched(view, params, entries, size));
      compare('changes when retention drops superseded events', watched(view, params, withoutSuperseded(entries)));
      compare('remembers what was erased', watched(view, params, withoutErased(entries)));
    }
  }
}
