import * as z from 'zod';
import type { Event } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { type OutboxRow, outbox } from '../../projections/views/outbox.ts';
import type { Context } from '../context.ts';
import { TipdeskError } from '../errors.ts';
import { actionRef } from '../jobs/action-outcome.ts';
import { eraseItem } from '../sync/erasures.ts';
import { command } from './command.ts';
import { sourceDeletion } from './deletions.ts';
import { ensureWritable, ids, ownerOf } from './look-up.ts';

function rowsOf(read: Read, wanted: readonly string[]): OutboxRow[] {
  const rows = new Map(read.view(outbox).map((row) => [row.id, row]));
  return wanted.map((action) => {
    const row = rows.get(action);
    if (row) return row;
    throw new TipdeskError('not-found', `There is no action ${action} in the outbox. It may have been sent already.`);
  });
}

function retry(context: Context, row: OutboxRow): Event[] {
  if (row.state === 'sending') return [];
  if (row.state === 'needs-confirmation') return sourceDeletion(context, row.source);
  if (row.owner !== ownerOf(context.store)) {
    throw new TipdeskError('refused', "That action is another journalist's. It goes out only under their sign-in.");
  }
  if (row.kind === 'reply') ensureWritable(context.store, row.source);
  return [{ type: 'ActionRetried', ...actionRef(row.source, row) }];
}

function cancel(read: Read, { id, kind, source, cancellable }: OutboxRow): Event {
  if (!cancellable) {
    throw new TipdeskError('refused', 'That action may already have reached the server, so it cannot be cancelled.');
  }
  return kind === 'reply' ? eraseItem(read, source, id, 'discarded') : { type: 'ActionCancelled', source, action: id };
}

const chosen = z.strictObject({ actions: ids });

export const outboxCommands = {
  /** Tries actions now. For a deletion that stopped because its source wrote, this is the confirmation. */
  retryActions: command(chosen, (context, params): void => {
    context.recorder.record(rowsOf(context.store, params.actions).flatMap((row) => retry(context, row)));
  }),

  /** Takes actions back, all or none. This undoes a deletion, and erases a draft. */
  cancelActions: command(chosen, ({ store, recorder }, params): void => {
    recorder.record(rowsOf(store, params.actions).map((row) => cancel(store, row)));
  }),

  dismissNotices: command(z.strictObject({}), ({ recorder }): void => recorder.record([{ type: 'NoticesDismissed' }])),
};
