import type { Problem } from '../../events/problems.ts';
import { defineSourceList } from '../define.ts';
import { needsConfirmation, overlayOf } from '../rules/overlay.ts';
import { isoTime } from '../rules/time.ts';
import { nameOf } from '../state/accounts.ts';
import { type Action, actions } from '../state/actions.ts';
import { records } from '../state/records.ts';

export interface OutboxRow {
  readonly id: string;
  readonly kind: Action['kind'];
  readonly source: string;
  readonly designation: string;
  readonly owner: string;
  readonly ownerName: string | null;
  /** `needs-confirmation`: the source wrote after its deletion was asked for. Retrying confirms it. */
  readonly state: 'pending' | 'sending' | 'failed' | 'needs-confirmation';
  readonly tries: number;
  readonly lastError: Problem | null;
  /** Null if it goes as soon as its owner is signed in and its turn comes, or if it has failed. */
  readonly nextTryAt: string | null;
  /** Set on a deletion that is being held so that it can be undone. */
  readonly heldUntil: string | null;
  readonly cancellable: boolean;
  readonly text: string | null;
  /** The items that a seen mark or a deletion of items still covers. */
  readonly itemCount: number | null;
  readonly queuedAt: string;
  readonly position: number;
}

/** What may have reached the server cannot be called back. */
const isCancellable = (action: Action): boolean =>
  action.state === 'failed' || (action.state === 'pending' && !action.doubt);

export const outbox = defineSourceList({
  name: 'outbox',
  about: 'Every action that the server has not yet accepted, oldest first',
  rows(read, source): OutboxRow[] {
    const { open } = read.source(actions, source);
    if (open.size === 0) return [];
    const held = read.source(records, source);
    const { deleted, deletedItems } = overlayOf(read, source);
    return [...open.values()].flatMap((action): OutboxRow[] => {
      // What a deletion covers goes with it, and comes back if it is undone.
      const covered = deleted ? action.kind !== 'delete-source' : deletedItems.has(action.id);
      if (action.state === 'accepted' || covered) return [];
      const blocked = needsConfirmation(action, held);
      const nextTryAt = blocked ? null : isoTime(action.wait?.until ?? null);
      return [
        {
          id: action.id,
          kind: action.kind,
          source,
          designation: held.record?.designation ?? '',
          owner: action.owner,
          ownerName: nameOf(read, action.owner),
          state: blocked ? 'needs-confirmation' : action.state,
          tries: action.tries,
          lastError: action.error,
          nextTryAt,
          heldUntil: action.tries === 0 ? nextTryAt : null,
          cancellable: isCancellable(action),
          text: action.kind === 'reply' ? action.text : null,
          itemCount: 'items' in action ? action.items.size : null,
          queuedAt: isoTime(action.queuedAt),
          position: action.position,
        },
      ];
    });
  },
  key: (row) => row.id,
  compare: (a, b) => a.position - b.position,
});
