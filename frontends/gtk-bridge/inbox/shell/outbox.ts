import Gtk from 'gi://Gtk?version=4.0';
import type { OutboxRow } from '../../../../engine/channel/client.ts';
import type { ValueObject } from '../../gjs/index.ts';
import type { Desk } from '../desk.ts';
import { preciseTime, t } from '../strings.ts';
import { type Actions, addActions } from '../ui/actions.ts';
import { panel } from '../ui/dialogs.ts';
import {
  column,
  excerpt,
  joined,
  line,
  named,
  offer,
  paragraph,
  placeholder,
  row,
  scrolling,
  show,
} from '../ui/widgets.ts';

/** For an unsent action, in the outbox and on a draft. */
export function outboxActions(desk: Desk, id: string): Actions {
  const { state, kind, tries = 0, owner, text, cancellable } = desk.outbox.rows.find((each) => each.id === id) ?? {};
  const retry = (): void => desk.run(desk.api.retryActions({ actions: [id] }));
  const cancel = (): Promise<unknown> => desk.api.cancelActions({ actions: [id] });
  const asking = state === 'needs-confirmation';
  const stalled = state === 'failed' || (state === 'pending' && tries > 0);
  const discard = {
    title: t.confirm.discard,
    subject: text,
    lines: [t.confirm.discardEffect],
    yes: t.confirm.discardYes,
  };
  return {
    retry: stalled && owner === desk.status.journalist?.uuid && retry,
    discard: cancellable && kind === 'reply' && (() => desk.ask(discard, cancel)),
    cancel: cancellable && kind !== 'reply' && !asking && (() => desk.run(cancel())),
    keep: asking && (() => desk.run(cancel())),
    confirm: asking && retry,
  };
}

export const outboxButtons = (): Gtk.Button[] => [
  offer(t.retry, 'outbox.retry'),
  offer(t.conversation.discard, 'outbox.discard'),
];

function entry(desk: Desk, object: ValueObject<OutboxRow>): { widget: Gtk.Widget; render(): void } {
  const [title, text, state] = [line('heading'), paragraph(), paragraph('caption dim-label')];
  const buttons = row(
    [
      ...outboxButtons(),
      offer(t.cancel, 'outbox.cancel'),
      offer(t.outbox.keepSource, 'outbox.keep'),
      offer(t.outbox.deleteAnyway, 'outbox.confirm', 'destructive-action'),
    ],
    { halign: Gtk.Align.END },
  );
  const child = row([column([title, text, state], { hexpand: true }), buttons], {}, 'padded');
  const widget = new Gtk.ListBoxRow({ activatable: false, child });
  const refresh = addActions(widget, 'outbox', () => outboxActions(desk, object.value?.id ?? ''));
  function render(): void {
    const action = object.value as OutboxRow;
    const mine = desk.status.signedIn && action.owner === desk.status.journalist?.uuid;
    const when = mine
      ? action.nextTryAt && t.outbox.nextTry(preciseTime(action.nextTryAt))
      : t.outbox.owner(action.ownerName);
    const error = action.state !== 'needs-confirmation' && action.lastError?.message;
    show(title, joined([t.outbox.kinds[action.kind], action.designation]));
    show(text, excerpt(action.text ?? '', 160, 3));
    show(state, joined([t.outbox.states[action.state], action.state === 'pending' && when, error]));
    named(widget, joined([title.label, state.label]));
    refresh();
  }
  return { widget, render };
}

export function showOutbox(desk: Desk): void {
  const entries = new Set<ReturnType<typeof entry>>();
  const list = new Gtk.ListBox({ selection_mode: Gtk.SelectionMode.NONE, css_classes: ['boxed-list'] });
  list.bind_model(desk.outbox.model, (object) => {
    const made = entry(desk, object as ValueObject<OutboxRow>);
    entries.add(made);
    return made.widget;
  });
  const lead = paragraph('dim-label', { label: t.outbox.lead });
  const filled = scrolling(column([lead, named(list, t.outbox.title)], { spacing: 12 }, 'padded'));
  const empty = placeholder('mail-send', t.outbox.empty);
  const render = (): void => {
    for (const each of entries) each.widget.get_parent() ? each.render() : entries.delete(each);
    empty.visible = entries.size === 0;
    filled.visible = entries.size > 0;
  };
  render();
  desk.listeners.add(render);
  panel(desk.window, t.outbox.title, column([filled, empty])).connect('close-request', () => {
    desk.listeners.delete(render);
    list.bind_model(null, null);
    return false;
  });
}
