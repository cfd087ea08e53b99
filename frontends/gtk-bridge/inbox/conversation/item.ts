// One message, file or reply. A file's content is never shown: that would run a decoder on a stranger's bytes.
import Gtk from 'gi://Gtk?version=4.0';
import type { ConversationItem, SourceRow } from '../../../../engine/channel/client.ts';
import type { Desk } from '../desk.ts';
import { outboxActions, outboxButtons } from '../shell/outbox.ts';
import { size, t } from '../strings.ts';
import { addActions } from '../ui/actions.ts';
import { column, iconic, joined, line, named, paragraph, row, setClass, show } from '../ui/widgets.ts';
import { itemActions, itemButtons, itemMenu } from './item-actions.ts';
import { textBlock } from './text-block.ts';

const INDENT = 56;

function stateOf({ kind, state, counter, size: bytes }: ConversationItem, received: number): string {
  if (kind === 'file' && state === 'downloading') return t.file.received(size(received), size(bytes ?? 0));
  if (kind === 'file') return joined([bytes !== null && size(bytes), t.states[state]]);
  if (state === 'ready') return '';
  return counter === null || state.endsWith('-failed') ? t.states[state] : t.conversation.fetching;
}

const notesOf = (item: ConversationItem): string => {
  const readers = item.seenByNames.filter((name) => name !== item.authorName);
  return joined([
    item.innerProblem,
    item.deletedBySource && t.conversation.deletedBySource,
    item.counter !== null && !item.onServer && t.conversation.onlyHere,
    readers.length > 0 && t.conversation.seenBy(readers),
  ]);
};

export interface ItemRow {
  readonly widget: Gtk.ListBoxRow;
  /** Opens what was received, if it was encrypted twice. */
  readonly layers: Gtk.Expander;
  render(): void;
}

export function itemRow(desk: Desk, source: SourceRow, current: () => ConversationItem, firstUnread: boolean): ItemRow {
  const { kind, uuid } = current();
  const divider = line('caption dim-label', { xalign: 0.5 });
  const author = line('caption-heading', { hexpand: true, height_request: 24 });
  const menu = iconic(new Gtk.MenuButton({ has_frame: false }), 'view-more', t.conversation.itemMore);
  menu.set_create_popup_func(() => menu.get_menu_model() ?? menu.set_menu_model(itemMenu()));
  const [text, asReceived] = [textBlock(desk), textBlock(desk)];
  const [name, state, error] = [paragraph('heading'), paragraph('caption'), paragraph('caption')];
  const progress = named(new Gtk.ProgressBar(), t.file.progress);
  const icon = new Gtk.Image({ icon_name: 'mail-attachment-symbolic', visible: kind === 'file', margin_end: 4 });
  const about = column([name, state, progress, error], { hexpand: true, spacing: 2, valign: Gtk.Align.CENTER });
  const details = row([icon, about, ...(kind === 'reply' ? outboxButtons() : []), ...itemButtons()]);
  const layers = new Gtk.Expander({
    child: column([paragraph('caption', { label: t.layers.explanation }), asReceived.widget]),
  });
  const notes = paragraph('caption dim-label');
  const bubble = column(
    [row([author, menu]), text.widget, details, layers, notes],
    { spacing: 4, [kind === 'reply' ? 'margin_start' : 'margin_end']: INDENT },
    `card bubble ${kind}`,
  );
  const widget = new Gtk.ListBoxRow({ activatable: false, child: column([divider, bubble], { spacing: 10 }) });
  const refreshers = [
    addActions(widget, 'item', () => itemActions(desk, source.uuid, current())),
    addActions(widget, 'outbox', () => outboxActions(desk, uuid)),
  ];

  function render(): void {
    const item = current();
    const mine = item.author === desk.status.journalist?.uuid;
    const journalist = item.authorName ?? (mine ? t.conversation.you : t.conversation.deletedAccount);
    const received = desk.transfers.rows.find((transfer) => transfer.uuid === uuid)?.receivedBytes ?? 0;
    show(divider, joined([item.afterGap && t.conversation.gap, firstUnread && t.conversation.firstUnread]));
    show(author, kind === 'reply' ? journalist : source.designation);
    text.show(item.text);
    show(name, kind === 'file' && (item.fileName ?? t.list.encrypted.file));
    show(state, stateOf(item, received));
    show(error, item.error?.message);
    show(notes, notesOf(item));
    setClass(state, 'error', item.state.endsWith('-failed'));
    setClass(bubble, 'draft', item.counter === null);
    details.visible = state.visible;
    menu.visible = item.counter !== null;
    progress.visible = kind === 'file' && item.state === 'downloading';
    progress.fraction = Math.min(1, received / (item.size || 1));
    layers.visible = item.innerLayers > 0;
    if (layers.visible) {
      layers.label = t.layers.mark(item.innerLayers + 1);
      asReceived.show(item.textAsReceived ?? joined([item.fileNameAsReceived, size(item.sizeAsReceived ?? 0)]));
    }
    named(widget, joined([author.label, name.label, state.label]));
    for (const refresh of refreshers) refresh();
  }
  render();
  return { widget, layers, render };
}
