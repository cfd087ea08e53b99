// Sending the outbox. An action goes out only under its owner's sign-in, and a source has one in flight at a time.
import type { Event } from '../../events/index.ts';
import { type Action, actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';
import { actionQueue, type QueuedAction } from '../../projections/views/action-queue.ts';
import type { Context } from '../context.ts';
import { TipdeskError, toError } from '../errors.ts';
import type { Outcome } from '../server/api.ts';
import type { Connection } from '../server/sign-in.ts';
import { eraseItem } from '../sync/erasures.ts';
import { actionRef, outcomeEvents } from './action-outcome.ts';
import { requestFor, targetsOf } from './action-request.ts';
import type { Gate, Job } from './job.ts';

const keyOf = ({ source }: QueuedAction): string => `action ${source}`;

const actionOf = ({ store }: Context, { source, id }: QueuedAction): Action | undefined =>
  store.source(actions, source).open.get(id);

/** A reply's ciphertext, the empty string for any other action, or why it could not be encrypted. */
async function encrypt(context: Context, queued: QueuedAction): Promise<string | TipdeskError> {
  const action = actionOf(context, queued);
  if (action?.kind !== 'reply') return '';
  const publicKey = context.store.source(records, queued.source).key?.publicKey;
  if (!publicKey)
    return new TipdeskError('bad-key', 'The source has no key, so the reply was not sent. Its text is kept.');
  return context.cipher.encryptReply(action.text, publicKey).catch(toError);
}

/** What a deletion covers that never left this computer goes as the deletion starts. */
function discardLocal({ store }: Context, source: string, action: Action): Event[] {
  if (action.kind !== 'delete-items' && action.kind !== 'delete-conversation') return [];
  const remote = new Set(targetsOf(store, source, action.items).map(({ uuid }) => uuid));
  return [...action.items]
    .filter((item) => !remote.has(item))
    .map((item) => eraseItem(store, source, item, 'discarded'));
}

async function send(
  context: Context,
  { api }: Connection,
  batch: readonly QueuedAction[],
  signal: AbortSignal,
): Promise<void> {
  const { store, recorder, clock } = context;
  const ciphertexts = await Promise.all(batch.map((queued) => encrypt(context, queued)));
  if (signal.aborted) return;

  // While the replies were being encrypted, an action may have been cancelled or overtaken.
  const stillQueued = new Set(store.view(actionQueue).map(({ id }) => id));
  const tries = batch.flatMap((queued, i) => {
    const [action, armored] = [actionOf(context, queued), ciphertexts[i] as string | TipdeskError];
    if (!action || !stillQueued.has(queued.id)) return [];
    const request = typeof armored === 'string' ? requestFor(store, queued.source, action, armored) : armored;
    return [{ source: queued.source, action, request }];
  });
  recorder.record(
    tries.flatMap(({ source, action }): Event[] => [
      { type: 'ActionAttempted', ...actionRef(source, action) },
      ...discardLocal(context, source, action),
    ]),
  );

  const requests = tries.flatMap(({ request }) => (request instanceof TipdeskError ? [] : [request]));
  const answers = requests.length > 0 ? await api.send(requests, signal) : [];
  recorder.record(
    tries.flatMap(({ source, action, request }) => {
      const outcome = request instanceof TipdeskError ? { error: request, doubt: false, deleted: [] } : answers.shift();
      return outcomeEvents(store, source, action, outcome as Outcome, clock.now());
    }),
  );
}

export function* actionJobs(context: Context, connection: Connection, gate: Gate): Generator<Job> {
  const job = (batch: QueuedAction[]): Job => ({
    keys: batch.map(keyOf),
    run: ({ signal }) => send(context, connection, batch, signal),
  });
  let batch: QueuedAction[] = [];
  for (const queued of context.store.view(actionQueue)) {
    if (queued.owner !== connection.journalist || gate.isRunning(keyOf(queued)) || !gate.isDue(queued.wait)) continue;
    if (batch.some(({ source }) => source === queued.source)) continue;
    // One event can make the server fail a whole request, so after a server error each action goes by itself.
    if (actionOf(context, queued)?.refusals) {
      if (batch.length > 0) yield job(batch.splice(0));
      yield job([queued]);
      continue;
    }
    batch.push(queued);
    if (batch.length < connection.api.batchSize) continue;
    yield job(batch);
    batch = [];
  }
  if (batch.length > 0) yield job(batch);
}
