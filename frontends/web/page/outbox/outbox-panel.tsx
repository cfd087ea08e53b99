import { CheckCheck } from 'lucide-react';
import type { OutboxRow } from '../../../../engine/channel/client.ts';
import { outboxActions } from '../actions/outbox-actions.ts';
import { preciseTime } from '../format.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { ActionButtons } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Placeholder } from '../ui/placeholder.tsx';

function Entry({ row }: { row: OutboxRow }) {
  const desk = useDesk();
  const { signedIn, journalist } = desk.status;
  const when =
    signedIn && row.owner === journalist?.uuid
      ? row.nextTryAt && t.outbox.nextTry(preciseTime(row.nextTryAt))
      : t.outbox.owner(row.ownerName);
  return (
    <li className="outbox-entry" data-state={row.state}>
      <p>
        <strong>{t.outbox.kinds[row.kind]}</strong> · <bdi>{row.designation}</bdi>
      </p>
      {row.text !== null && (
        <p className="subject" dir="auto">
          {row.text}
        </p>
      )}
      <p className="outbox-state">
        {t.outbox.states[row.state]}
        {row.state === 'pending' && when && ` · ${when}`}
      </p>
      {row.lastError && row.state !== 'needs-confirmation' && <p className="outbox-state">{row.lastError.message}</p>}
      <div className="buttons">
        <ActionButtons actions={outboxActions(desk, row)} />
      </div>
    </li>
  );
}

export function OutboxPanel({ onClose }: { onClose(): void }) {
  const { outbox } = useDesk();
  return (
    <Dialog title={t.outbox.title} lead={t.outbox.lead} shape="panel" onClose={onClose}>
      {outbox.length === 0 ? (
        <Placeholder icon={CheckCheck} text={t.outbox.empty} />
      ) : (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and takes the first focus from buttons that discard.
        <ul className="outbox" tabIndex={0} aria-label={t.outbox.title}>
          {outbox.map((row) => (
            <Entry key={row.id} row={row} />
          ))}
        </ul>
      )}
    </Dialog>
  );
}
