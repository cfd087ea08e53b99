// An explicit sync: send the outbox at once, run a round, and wait for what that brings, within bounded retries.
import type { Event } from '../../events/index.ts';
import type { Problem } from '../../events/problems.ts';
import { needsConfirmation } from '../../projections/rules/overlay.ts';
import { actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';
import { engineFault, session } from '../../projections/state/session.ts';
import { actionQueue } from '../../projections/views/action-queue.ts';
import { itemsOf } from '../../projections/views/conversation.ts';
import { downloads } from '../../projections/views/downloads.ts';
import { outbox } from '../../projections/views/outbox.ts';
import { sources } from '../../projections/views/sources.ts';
import { status } from '../../projections/views/status.ts';
import type { Context } from '../context.ts';
import { wait } from '../effects.ts';
import { TipdeskError } from '../errors.ts';
import { actionRef } from '../jobs/action-outcome.ts';
import type { Queue } from '../jobs/queue.ts';
import { limits, retryDelayMs } from '../limits.ts';

export interface SyncReport {
  /** Why the server could not be synced, or null. */
  readonly error: Problem | null;
  /** The signed-in journalist's actions that are still in the outbox, and other journalists'. */
  readonly unsentActions: number;
  readonly othersActions: number;
  /** Items that could not be downloaded or decrypted. */
  readonly failedItems: number;
}

/** Ends every wait of a journalist's actions: the time to undo a deletion, and the pause before a retry. */
function hasten({ store }: Context, journalist: string): Event[] {
  return store.view(outbox).flatMap(({ source, id, owner }): Event[] => {
    const action = store.source(actions, source).open.get(id);
    if (!action?.wait || owner !== journalist || needsConfirmation(action, store.source(records, source))) return [];
    return [{ type: 'ActionRetried', ...actionRef(source, action) }];
  });
}

const request = (source: string, item: string): Event => ({ type: 'DownloadRequested', source, item });

/** What could not be fetched earlier, or met a key that was out of reach, gets its tries again. */
const failedDownloads = ({ store }: Context): Event[] =>
  store
    .view(downloads)
    .flatMap(({ source, uuid, state, error }) =>
      state === 'download-failed' || error?.code === 'key-unavailable' ? [request(source, uuid)] : [],
    );

const missingFiles = ({ store }: Context): Event[] =>
  store.view(sources).flatMap(({ uuid: source }) =>
    itemsOf(store, source)
      .filter(({ state }) => state === 'not-downloaded' || state === 'paused')
      .map(({ uuid }) => request(source, uuid)),
  );

export async function drain(context: Context, queue: Queue, allFiles: boolean): Promise<SyncReport> {
  const { store, recorder, clock } = context;
  const { connection } = queue;
  const ensureSignedIn = (): string => {
    if (connection && queue.connection === connection) return connection.journalist;
    const expired = store.state(session).signIn === 'expired';
    throw new TipdeskError(
      'sign-in-needed',
      `${expired ? 'The sign-in has expired' : 'Nobody is signed in'}. Sign in to sync.`,
    );
  };
  const journalist = ensureSignedIn();
  const obstacle = (): Problem | null => store.signal(engineFault) ?? store.state(session).outage;
  const paused = (): boolean => store.state(session).paused;
  const stopped = (): boolean => queue.connection !== connection || obstacle() !== null || paused();
  const mine = () => store.view(actionQueue).filter(({ owner }) => owner === journalist);
  const workLeft = (): number => {
    const { pendingTexts, pendingFiles, unsentActions } = store.view(status);
    return pendingTexts + pendingFiles + unsentActions;
  };

  queue.clearFault();
  recorder.record([...(paused() ? [{ type: 'QueueResumed' } as const] : []), ...failedDownloads(context)]);
  let error: Problem | null = null;
  let least = Number.POSITIVE_INFINITY;
  for (let fruitless = 0; fruitless < limits.syncPasses && !paused(); ) {
    if (fruitless > 0) await wait(clock, retryDelayMs(fruitless));
    ensureSignedIn();
    recorder.record(hasten(context, journalist));
    await queue.until(({ action }) => action === 0);
    ensureSignedIn();
    if (paused()) break;
    error = store.signal(engineFault) ?? (await queue.rounds.request());
    if (allFiles && !error) recorder.record(missingFiles(context));
    await queue.until(({ text, file, decryption, action }) => {
      const { pendingTexts, pendingFiles } = store.view(status);
      return text + file + decryption + action === 0 && (stopped() || pendingTexts + pendingFiles === 0);
    });
    ensureSignedIn();
    error ??= obstacle();
    if (store.signal(engineFault) || error?.code === 'too-large' || (!error && mine().length === 0)) break;
    fruitless = workLeft() < least ? 1 : fruitless + 1;
    least = Math.min(least, workLeft());
  }

  const unsent = store.view(outbox);
  const unsentActions = unsent.filter(({ owner }) => owner === journalist).length;
  return {
    error,
    unsentActions,
    othersActions: unsent.length - unsentActions,
    failedItems: store.view(status).failedItems,
  };
}
