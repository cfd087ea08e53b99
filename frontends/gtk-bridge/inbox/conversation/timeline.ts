// The items of one conversation. It opens at the first unread one, follows the end while that is in view, and builds
// one page of items, with earlier and later ones on request.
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

/** The bounds of the last and of the first page of these counters. */
const floorOf = (counters: readonly number[]): number => counters.at(-PAGE_ITEMS) ?? 0;
const ceilingOf = (counters: readonly number[]): number => (counters[PAGE_ITEMS] ?? Infinity) - 1;

export class Timeline {
  readonly widget: Gtk.ScrolledWindow;
  readonly #items: ViewList<ConversationItem>;
  readonly #rows = new Map<
    string,
    ItemRow & { shown: ConversationItem | null; object: ValueObject<ConversationItem> }
  >();
  readonly #earlier = new Gtk.Button({ halign: Gtk.Align.CENTER, focus_on_click: false });
  readonly #later = new Gtk.Button({ halign: Gtk.Align.CENTER, focus_on_click: false });
  readonly #onReach: () => void;
  readonly #filter = Gtk.CustomFilter.new((object) => this.#isBuilt((object as ValueObject<ConversationItem>).value));
  /** The lowest and the highest counter that are built. Drafts count as highest of all. */
  #floor: number;
  #ceiling: number;
  /** The item to keep at the top while the layout settles, or the end. Scrolling lets go of it. */
  #anchor: string | 'end' | null;

  /** `found` is the item that a search matched. `onReach` is told when more has been built, and must call `update`. */
  constructor(
    desk: Desk,
    source: SourceRow,
    items: ViewList<ConversationItem>,
    found: string | null,
    onReach: () => void,
  ) {
    this.#items = items;
    this.#onReach = onReach;
    const firstUnread = items.rows.find(({ unread }) => unread)?.uuid;
    this.#anchor = found ?? firstUnread ?? 'end';
    const start = items.rows.find(({ uuid }) => uuid === this.#anchor)?.counter ?? Infinity;
    this.#floor = Math.min(start, floorOf(this.#counters));
    this.#ceiling = ceilingOf(this.#counters.filter((counter) => counter >= this.#floor));

    const list = named(new Gtk.ListBox({ selection_mode: Gtk.SelectionMode.NONE }), t.conversation.items);
    list.add_css_class('timeline');
    list.bind_model(Gtk.FilterListModel.new(items.model, this.#filter), (each) => {
      const object = each as ValueObject<ConversationItem>;
      const current = (): ConversationItem => object.value as ConversationItem;
      const built = itemRow(desk, source, current, current().uuid === firstUnread);
      this.#rows.set(current().uuid, { ...built, object, shown: object.value });
      // Following the end would push what has just been opened out of sight.
      built.layers.connect('activate', () => {
        this.#anchor = null;
      });
      return built.widget;
    });
    const content = new Adw.Clamp({
      child: column([this.#earlier, list, this.#later], {}, 'padded'),
      ...READING_WIDTH,
    });
    this.widget = scrolling(new Gtk.Viewport({ child: content, scroll_to_focus: true }));
    this.#holdAnchor(content);
    this.#earlier.connect('clicked', () => {
      this.#anchor = this.#firstFrom(this.#floor);
      this.#build(floorOf(this.#counters.filter((counter) => counter < this.#floor)), this.#ceiling);
    });
    this.#later.connect('clicked', () => {
      this.#anchor = this.#firstFrom(this.#ceiling + 1);
      this.#build(this.#floor, ceilingOf(this.#counters.filter((counter) => counter > this.#ceiling)));
    });
  }

  /** Nothing with a higher counter is on show. */
  get ceiling(): number {
    return this.#ceiling;
  }

  update(): void {
    for (const [uuid, entry] of this.#rows) {
      const { value } = entry.object;
      if (!entry.widget.get_parent()) this.#rows.delete(uuid);
      // An unsettled item also shows its transfer or its place in the outbox.
      else if (value !== entry.shown || !['ready', 'not-downloaded'].includes(value?.state ?? '')) entry.render();
      entry.shown = value;
    }
    const earlier = this.#counters.filter((counter) => counter < this.#floor).length;
    const later = this.#items.rows.filter(({ counter }) => (counter ?? Infinity) > this.#ceiling).length;
    this.#earlier.label = t.window.earlier(earlier);
    this.#earlier.visible = earlier > 0;
    this.#later.label = t.window.later(later);
    this.#later.visible = later > 0;
  }

  goToEnd(): void {
    if (this.#ceiling < Infinity) this.#build(this.#floor, Infinity);
    const adjustment = this.widget.get_vadjustment();
    adjustment.value = adjustment.upper;
    this.#anchor = 'end';
  }

  get #counters(): number[] {
    return this.#items.rows.flatMap(({ counter }) => counter ?? []);
  }

  #firstFrom(lowest: number): string | null {
    return this.#items.rows.find(({ counter }) => counter !== null && counter >= lowest)?.uuid ?? null;
  }

  #isBuilt(item: ConversationItem | null): boolean {
    const counter = item?.counter ?? Infinity;
    return counter >= this.#floor && counter <= this.#ceiling;
  }

  #build(floor: number, ceiling: number): void {
    // Ends the bounce of a scroll that has just hit an edge, which would pull the view back there.
    for (const on of [false, true]) this.widget.set_kinetic_scrolling(on);
    [this.#floor, this.#ceiling] = [floor, ceiling];
    this.#filter.changed(Gtk.FilterChange.LESS_STRICT);
    this.#onReach();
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
