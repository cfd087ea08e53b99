import { RotateCw, Trash2, Undo2, X } from 'lucide-react';
import type { OutboxRow } from '../../../../engine/channel/client.ts';
import type { Desk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import type { Action } from '../ui/button.tsx';

/** The buttons on an unsent action, in the outbox and on a draft. */
export function outboxActions({ run, ask, status }: Desk, row: OutboxRow): Action[] {
  const actions = [row.id];
  const retry = (): void => run((api) => api.retryActions({ actions }));
  const cancel = (): void => run((api) => api.cancelActions({ actions }));
  if (row.state === 'needs-confirmation') {
    return [
      { label: t.outbox.keepSource, icon: Undo2, run: cancel },
      { label: t.outbox.deleteAnyway, icon: Trash2, run: retry },
    ];
  }
  const discard = (): void =>
    ask({
      title: t.confirm.discard,
      subject: row.text ?? undefined,
      lines: [t.confirm.discardEffect],
      yes: t.confirm.discardYes,
      run: cancel,
    });
  const stalled = row.state === 'failed' || (row.state === 'pending' && row.tries > 0);
  const drop =
    row.kind === 'reply' ? { label: t.conversation.discard, run: discard } : { label: t.cancel, run: cancel };
  return [
    ...(stalled && row.owner === status.journalist?.uuid ? [{ label: t.retry, icon: RotateCw, run: retry }] : []),
    ...(row.cancellable ? [{ ...drop, icon: X }] : []),
  ];
}
