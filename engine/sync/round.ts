import type { Problem } from '../../events/problems.ts';
import type { Context } from '../context.ts';
import { wait } from '../effects.ts';
import { toProblem } from '../errors.ts';
import type { Connection } from '../server/sign-in.ts';
import { interrupted } from '../transport/transport.ts';
import { absencesIn } from './absences.ts';
import { changesIn } from './changes.ts';

/** Runs one sync round and journals it. Resolves to why it failed, or null. A round that fails erases nothing. */
export async function runRound(
  context: Context,
  { api, http }: Connection,
  signal: AbortSignal,
): Promise<Problem | null> {
  const { store, recorder, clock, config } = context;
  const [askedAt, startedAt, requestsBefore] = [store.position, clock.now(), http.requests];
  const summary = () => ({
    askedAt,
    requests: http.requests - requestsBefore,
    durationMs: Math.max(0, Math.round(clock.now() - startedAt)),
  });
  const unreadable = new Set<string | null>();
  try {
    for await (const listing of api.list(store, signal)) {
      if (signal.aborted) throw interrupted();
      for (const { record } of listing.rejected) unreadable.add(record);
      for (const record of listing.missing ?? []) unreadable.add(record);
      const changes = changesIn(listing, store, askedAt);
      const { absent } = listing;
      if (!absent) recorder.record(changes);
      else {
        const absences = absencesIn({ askedAt, absent, unreadable, remoteDeletion: config.remoteDeletion }, store);
        recorder.record([...changes, ...absences, { type: 'SyncFinished', ...summary() }]);
      }
      if (listing.moreAtHand) await wait(clock, 0);
    }
    return null;
  } catch (error) {
    const problem = toProblem(error);
    if (!signal.aborted) recorder.record([{ type: 'SyncFailed', ...summary(), ...problem }]);
    return problem;
  }
}
