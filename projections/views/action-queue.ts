import { defineSourceList } from '../define.ts';
import { needsConfirmation, overlayOf } from '../rules/overlay.ts';
import { type Action, actions } from '../state/actions.ts';
import type { Wait } from '../state/contents.ts';
import { records } from '../state/records.ts';

export interface QueuedAction {
  readonly id: string;
  readonly kind: Action['kind'];
  readonly source: string;
  readonly owner: string;
  readonly position: number;
  readonly wait: Wait | null;
}

const PRIORITY: Readonly<Record<Action['kind'], number>> = {
  'delete-source': 0,
  'delete-conversation': 0,
  'delete-items': 0,
  reply: 1,
  star: 2,
  unstar: 2,
  seen: 2,
};

export const actionQueue = defineSourceList({
  name: 'action-queue',
  about: 'The actions whose turn has come: deletions, then replies, then stars and seen marks',
  rows(read, source): QueuedAction[] {
    const { open } = read.source(actions, source);
    if (open.size === 0) return [];
    const { deleted, deletedItems } = overlayOf(read, source);
    const replying = new Set<string>();
    const rows: QueuedAction[] = [];
    for (const action of open.values()) {
      const { id, kind, owner, position, state, wait } = action;
      if (state === 'failed' || state === 'accepted') continue;
      if (deleted && kind !== 'delete-source') continue;
      if (needsConfirmation(action, read.source(records, source))) continue;
      if (kind === 'reply') {
        // A journalist's replies go in the order written. One that is being deleted holds its place, unsent, since
        // the deletion may yet be undone.
        if (replying.has(owner)) continue;
        replying.add(owner);
        if (deletedItems.has(id)) continue;
      }
      rows.push({ id, kind, source, owner, position, wait });
    }
    return rows;
  },
  key: (row) => row.id,
  compare: (a, b) => PRIORITY[a.kind] - PRIORITY[b.kind] || a.position - b.position,
});
