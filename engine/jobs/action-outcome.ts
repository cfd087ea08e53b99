// The events that tell what came of one try of an action.
import type { Event } from '../../events/index.ts';
import { problemOf } from '../../events/problems.ts';
import type { Read } from '../../projections/define.ts';
import type { Action } from '../../projections/state/actions.ts';
import { limits, retryDelayMs } from '../limits.ts';
import type { Outcome } from '../server/api.ts';
import { eraseItem, eraseSource } from '../sync/erasures.ts';

/** Another try would end the same way, or must wait for the journalist's word. */
const FINAL: ReadonlySet<string> = new Set(['refused', 'not-found', 'bad-key', 'source-wrote', 'unconfirmed']);

export const actionRef = (source: string, { id, kind }: Pick<Action, 'id' | 'kind'>) => ({
  source,
  item: kind === 'reply' ? id : null,
  action: id,
});

function accepted(read: Read, source: string, action: Action, { counter }: Outcome): Event[] {
  switch (action.kind) {
    case 'reply':
      return [{ type: 'ReplyStored', source, item: action.id, counter: counter as number }];
    case 'star':
    case 'unstar':
    case 'seen':
      return [{ type: 'ActionAccepted', source, action: action.id }];
    case 'delete-source':
      return [eraseSource(read, source, 'deleted-here')];
    case 'delete-items':
    case 'delete-conversation':
      // It ends when its last item is erased.
      return [];
  }
}

export function outcomeEvents(read: Read, source: string, action: Action, outcome: Outcome, now: number): Event[] {
  const erasures = outcome.deleted.map((item) => eraseItem(read, source, item, 'deleted-here'));
  const { error } = outcome;
  if (!error) return [...erasures, ...accepted(read, source, action, outcome)];

  const answered = error.code === 'server-error';
  const exhausted = action.kind === 'reply' && answered && action.refusals + 1 >= limits.replyRefusals;
  const retryAt = FINAL.has(error.code) || exhausted ? null : now + retryDelayMs(action.tries);
  // Any server error may have stored a reply, which must not be doubled. For the rest only a gateway's error leaves
  // doubt, so a deletion that the server fails every time can still be cancelled.
  const doubt = outcome.doubt && (action.kind === 'reply' || !answered || error.status === 502 || error.status === 504);
  return [...erasures, { type: 'ActionFailed', ...actionRef(source, action), ...problemOf(error), doubt, retryAt }];
}
