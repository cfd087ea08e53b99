import type { Event } from '../../events/index.ts';
import { contents } from '../../projections/state/contents.ts';
import { records } from '../../projections/state/records.ts';
import type { Context } from '../context.ts';
import { toProblem } from '../errors.ts';
import type { ItemRef } from '../files/file-store.ts';
import { limits, retryDelayMs } from '../limits.ts';

/** These say nothing of the item, and the queue pauses for them anyway. */
const NOT_ITS_FAULT: ReadonlySet<string> = new Set(['unreachable', 'sign-in-needed', 'interrupted']);
/** Trying again at once would only do the same. */
const LASTING: ReadonlySet<string> = new Set(['not-found', 'refused', 'too-large', 'disk-full', 'storage']);

/** A file's bytes on the disk around one try. The journal does not know what a pause or a crash left there. */
interface Held {
  readonly before?: number;
  readonly after?: number;
}

/** Only a try that gained nothing counts against the retry limit. A message is still tried now and then after it. */
export function downloadFailed(
  { store, clock, config }: Context,
  ref: ItemRef,
  error: unknown,
  { before = 0, after: heldBytes = 0 }: Held = {},
): Event {
  const { source, item } = ref;
  const problem = toProblem(error);
  const fetch = store.source(contents, source).fetches.get(item);
  const counted = !NOT_ITS_FAULT.has(problem.code) && heldBytes <= Math.max(before, fetch?.bestBytes ?? 0);
  const tries = (fetch?.tries ?? 0) + Number(counted);
  const gaveUp = LASTING.has(problem.code) || tries > config.downloadRetryLimit || fetch?.state === 'download-failed';
  const isFile = store.source(records, source).items.get(item)?.kind === 'file';
  const delayMs = gaveUp ? limits.longestRetryMs : retryDelayMs(counted ? tries : 1);
  const retryAt = gaveUp && isFile ? null : clock.now() + delayMs;
  return { type: 'DownloadFailed', source, item, ...problem, heldBytes, counted, gaveUp, retryAt };
}
