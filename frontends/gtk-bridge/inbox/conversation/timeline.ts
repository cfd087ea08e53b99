// The items of one conversation. It opens at the first unread one, follows the end while that is in view, and builds
// earlier items only on request.
import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';
import type { ConversationItem, SourceRow } from '../../../../engine/channel/client.ts';
import type { ValueObject, ViewList } from '../../gjs/index.ts';
import type { Desk } from '../desk.ts';
import { t } from '../strings.ts';
import { column, named, scrolling } from '../ui/widgets.ts';
import { type ItemRow, itemRow } from './item.ts';

const PAGE_ITEMS = 50;
export const READING_WIDTH = { maximum_size: 820, tightening_threshold: 700 };

export class Timeline {
  readonly widget: Gtk.ScrolledWindow;
  readonly #items: ViewList<ConversationItem>;
  readonly #rows = new Map<
    string,
    ItemRow & { shown: ConversationItem | null; object: ValueObject<ConversationItem> }
  >();
  readonly #earlier = new Gtk.Button({ halign: Gtk.Align.CENTER, focus_on_click: false });
  readonly #filter = Gtk.CustomFilter.new((object) => this.#isBuilt((object as ValueObject<ConversationItem>).value));
  /** The lowest counter that is built. */
  #floor = 0;
  /** The item to keep at the top while the layout settles, or the end. Scrolling lets go of it. */
  #anchor: string | 'end' | null;

  /** `found` is the item that a search matched. */
  constructor(desk: Desk, source: SourceRow, items: ViewList<ConversationItem>, found: string | null) {
    this.#items = items;
    const firstUnread = items.rows.find(({ unread }) => unread)?.uuid;
    this.#anchor = found ?? firstUnread ?? 'end';
    this.#floor = items.rows.at(-PAGE_ITEMS)?.counter ?? 0;
    if (found) this.#floor = Math.min(this.#floor, items.rows.find(({ uuid }) => uuid === found)?.counter ?? Infinity);

    const list = named(new Gtk.ListBox({ selection_mode: Gtk.SelectionMode.NONE }), t.conversation.items);
    list.add_css_class('timeline');
    list.bind_model(Gtk.FilterListModel.new(items.model, this.#filter), (each) => {
      const object = each as ValueObject<ConversationItem>;
      const current = (): ConversationItem => object.value as ConversationItem;
      const built = itemRow(desk, source, current, current().uuid === firstUnread);
      this.#rows.set(current().uuid, { ...built, object, shown: object.value });
      return built.widget;
    });
    const content = new Adw.Clamp({ child: column([this.#earlier, list], {}, 'padded'), ...READING_WIDTH });
    this.widget = scrolling(new Gtk.Viewport({ child: content, scroll_to_focus: true }));
    this.#holdAnchor(content);
    this.#earlier.connect('clicked', () => {
      // Ends the bounce of a scroll that has just hit the top, which would pull the view back there.
      for (const on of [false, true]) this.widget.set_kinetic_scrolling(on);
      const hidden = this.#hidden();
      this.#anchor = items.rows[hidden.length]?.uuid ?? null;
      this.#floor = hidden.at(-PAGE_ITEMS)?.counter ?? 0;
      this.#filter.changed(Gtk.FilterChange.LESS_STRICT);
      this.update();
    });
  }

  update(): void {
    for (const [uuid, entry] of this.#rows) {
      const { value } = entry.object;
      if (!entry.widget.get_parent()) this.#rows.delete(uuid);
      // An unsettled item also shows its transfer or its place in the outbox.
      else if (value !== entry.shown || !['ready', 'not-downloaded'].includes(value?.state ?? '')) entry.render();
      entry.shown = value;
    }
    const { length } = this.#hidden();
    this.#earlier.label = t.window.earlier(length);
    this.#earlier.visible = length > 0;
  }

  goToEnd(): void {
    const adjustment = this.widget.get_vadjustment();
    adjustment.value = adjustment.upper;
    this.#anchor = 'end';
  }

  #isBuilt(item: ConversationItem | null): boolean {
    return (item?.counter ?? Infinity) >= this.#floor;
  }

  #hidden(): ConversationItem[] {
    return this.#items.rows.filter((item) => !this.#isBuilt(item));
  }

  #holdAnchor(content: Gtk.Widget): void {
    const adjustment = this.widget.get_vadjustment();
    let settling = false;
    const settle = (): void => {
      const target = this.#rows.get(this.#anchor ?? '')?.widget;
      if (target) adjustment.value = target.translate_coordinates(content, 0, 0)[2] ?? 0;
      else if (this.#anchor) adjustment.value = adjustment.upper;
      settling = false;
      if (adjustment.value >= adjustment.upper - adjustment.page_size - 1) this.#anchor = 'end';
    };
    // The adjustment changes before the rows have their new places.
    adjustment.connect('changed', () => {
      if (!settling) setTimeout(settle);
      settling = true;
    });
    adjustment.connect('value-changed', () => {
      if (!settling) this.#anchor = adjustment.value >= adjustment.upper - adjustment.page_size - 1 ? 'end' : null;
    });
  }
}
