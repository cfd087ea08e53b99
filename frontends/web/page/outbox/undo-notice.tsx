import { Trash2 } from 'lucide-react';
import type { OutboxRow } from '../../../../engine/channel/client.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { useShortcuts } from '../ui/shortcuts.ts';
import { useNow } from '../ui/use-now.ts';

interface UndoProps {
  readonly outbox: readonly OutboxRow[];
  onUndo(actions: string[]): void;
}

/** Offers to undo the deletions that the engine is still holding, whichever tab asked for them. */
export function UndoNotice({ outbox, onUndo }: UndoProps) {
  const now = useNow(500);
  const held = outbox.filter(({ heldUntil, cancellable }) => cancellable && heldUntil && Date.parse(heldUntil) > now);
  const undo = (): void => {
    if (held.length > 0) onUndo(held.map(({ id }) => id));
  };
  useShortcuts({ undo });
  if (held.length === 0) return null;
  const of = (wanted: OutboxRow['kind']) => held.filter(({ kind }) => kind === wanted);
  const items = of('delete-items').reduce((sum, { itemCount }) => sum + (itemCount ?? 0), 0);
  return (
    <div className="toast">
      <Trash2 />
      <p>{t.outbox.deleting(of('delete-source').length, of('delete-conversation').length, items)}</p>
      <Button onClick={undo}>{t.outbox.undo}</Button>
    </div>
  );
}
