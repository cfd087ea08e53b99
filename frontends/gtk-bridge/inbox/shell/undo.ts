import Adw from 'gi://Adw?version=1';
import type { OutboxRow } from '../../../../engine/channel/client.ts';
import type { Desk } from '../desk.ts';
import { t } from '../strings.ts';

/** The deletions that the engine is still holding, whichever frontend asked for them. */
export const heldDeletions = ({ outbox }: Desk): OutboxRow[] =>
  outbox.rows.filter(({ cancellable, heldUntil }) => cancellable && Date.parse(heldUntil ?? '') > Date.now());

/** Shows a toast for exactly as long as there is something to undo. `onChange` is told when that may have changed. */
export function offerUndo(desk: Desk, onChange: () => void): void {
  let toast: Adw.Toast | null = null;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stopTimer = (): void => timer && clearTimeout(timer);
  function render(): void {
    const held = heldDeletions(desk);
    stopTimer();
    timer = undefined;
    onChange();
    if (held.length === 0) return void toast?.dismiss();
    const count = (wanted: OutboxRow['kind']): number =>
      held.reduce(
        (sum, { kind, itemCount }) => sum + (kind !== wanted ? 0 : kind === 'delete-items' ? (itemCount ?? 0) : 1),
        0,
      );
    const title = t.outbox.deleting(count('delete-source'), count('delete-conversation'), count('delete-items'));
    if (toast) toast.set_title(title);
    else {
      const undo = { button_label: t.outbox.undo, action_name: 'inbox.undo' };
      toast = new Adw.Toast({ title, timeout: 0, priority: Adw.ToastPriority.HIGH, ...undo });
      toast.connect('dismissed', () => {
        toast = null;
      });
      desk.toasts.add_toast(toast);
    }
    timer = setTimeout(render, Math.min(...held.map(({ heldUntil }) => Date.parse(heldUntil ?? ''))) - Date.now() + 1);
  }
  desk.outbox.listeners.add(render);
  desk.onClose(stopTimer);
}
