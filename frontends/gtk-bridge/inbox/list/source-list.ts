// The sources that pass the filter and the search. The selection follows the open source, wherever a sync moves it.
import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';
import type { SearchHit, SourceRow } from '../../../../engine/channel/client.ts';
import { type ValueObject, ViewList } from '../../gjs/index.ts';
import type { Desk } from '../desk.ts';
import { t } from '../strings.ts';
import { column, named, placeholder, row, scrolling } from '../ui/widgets.ts';
import { sourceEntry } from './source-entry.ts';

const FILTERS = {
  all: ['sources', {}],
  // Narrowed here, so that a source does not vanish from under the pointer by being read.
  unread: ['sources', {}],
  starred: ['sources', { starred: true }],
  awaitingReply: ['awaiting-reply', {}],
  archived: ['sources', { archived: true }],
  pendingDeletion: ['sources', { pendingDeletion: true }],
} as const;
type FilterName = keyof typeof FILTERS;
const FILTER_NAMES = Object.keys(FILTERS) as FilterName[];

const uuidOf = (object: unknown): string => (object as ValueObject<SourceRow> | null)?.value?.uuid ?? '';

export class SourceList {
  readonly widget: Gtk.Box;
  readonly search = new Gtk.SearchEntry({ placeholder_text: t.list.search, hexpand: true });
  readonly #desk: Desk;
  readonly #sources = new ViewList<SourceRow>(({ uuid }) => uuid);
  readonly #choice = Gtk.DropDown.new_from_strings(FILTER_NAMES.map((name) => t.list.filters[name]));
  readonly #matches = Gtk.CustomFilter.new((object) =>
    this.#lists((object as ValueObject<SourceRow>).value as SourceRow),
  );
  readonly #selection = new Gtk.SingleSelection({ autoselect: false, can_unselect: true });
  readonly #view: Gtk.ListView;
  readonly #scroller: Gtk.ScrolledWindow;
  readonly #empty = new Adw.StatusPage({ visible: false });
  readonly #entries = new Map<Gtk.ListItem, () => void>();
  readonly #stops = { filter: (): void => {}, search: (): void => {} };
  /** By source. Null while nothing is searched for. */
  #hits: Map<string, SearchHit> | null = null;
  /** The sources opened since the filter was chosen. */
  readonly #visited = new Set<string>();
  #open: string | null = null;
  #loaded = false;

  constructor(desk: Desk, onOpen: (source: string, found: string | null) => void) {
    this.#desk = desk;
    const factory = new Gtk.SignalListItemFactory();
    factory.connect('setup', (_factory, object) => {
      const slot = object as Gtk.ListItem;
      this.#entries.set(
        slot,
        sourceEntry(desk, slot, (source) => this.#hits?.get(source)),
      );
    });
    factory.connect('teardown', (_factory, slot) => void this.#entries.delete(slot as Gtk.ListItem));
    this.#selection.set_model(Gtk.FilterListModel.new(this.#sources.model, this.#matches));
    this.#view = named(new Gtk.ListView({ model: this.#selection, factory }), t.list.title);
    this.#view.add_css_class('navigation-sidebar');
    this.#scroller = scrolling(this.#view);
    const controls = row([named(this.search, t.list.searchHint), named(this.#choice, t.list.filter)], {}, 'toolbar');
    this.widget = column([controls, this.#scroller, this.#empty], { spacing: 0 });

    this.#selection.connect('selection-changed', () => {
      const source = uuidOf(this.#selection.get_selected_item());
      if (!source || source === this.#open) return;
      this.#open = source;
      this.#visited.add(source);
      onOpen(source, this.#hits?.get(source)?.item ?? null);
    });
    this.#view.connect('activate', () => this.#view.activate_action('source.reply', null));
    this.#choice.connect('notify::selected', () => this.#followFilter());
    this.search.connect('search-changed', () => this.#followSearch());
    this.search.connect('activate', () => this.#openFirst());
    this.search.connect('stop-search', () => {
      this.search.set_text('');
      this.#view.grab_focus();
    });
    this.#sources.listeners.add(() => {
      this.#loaded = true;
      this.#matches.changed(Gtk.FilterChange.DIFFERENT);
      this.#settle();
    });
    desk.listeners.add(() => this.#renderEmpty());
    desk.onClose(() => {
      for (const stop of Object.values(this.#stops)) stop();
      this.#view.set_model(null);
    });
    this.#followFilter();
  }

  choose(filter: FilterName): void {
    this.search.set_text('');
    this.#choice.set_selected(FILTER_NAMES.indexOf(filter));
  }

  /** Opens the next or the previous source. */
  step(by: 1 | -1): void {
    const from = this.#selection.get_selected();
    const to = from === Gtk.INVALID_LIST_POSITION ? 0 : from + by;
    if (to < 0 || to >= this.#selection.get_n_items()) return;
    this.#selection.set_selected(to);
    this.#scrollTo(to);
  }

  get #filter(): FilterName {
    return FILTER_NAMES[this.#choice.get_selected()] ?? 'all';
  }

  #lists({ uuid, unread }: SourceRow): boolean {
    return (this.#hits?.has(uuid) ?? true) && (this.#filter !== 'unread' || unread || this.#visited.has(uuid));
  }

  /** Opens it afresh if it is open already, so that it goes to the match. */
  #openFirst(): void {
    if (this.#selection.get_n_items() === 0) return;
    this.#selection.set_selected(Gtk.INVALID_LIST_POSITION);
    this.#open = null;
    this.step(1);
  }

  #scrollTo(position: number): void {
    this.#view.activate_action('list.scroll-to-item', GLib.Variant.new_uint32(position));
  }

  #followFilter(): void {
    const [view, params] = FILTERS[this.#filter];
    this.#stops.filter();
    this.#visited.clear();
    this.#scroller.get_vadjustment().set_value(0);
    this.#stops.filter = this.#desk.connection.watch(view, params, this.#sources);
  }

  #followSearch(): void {
    const text = this.search.get_text()?.trim() ?? '';
    const narrow = (hits: readonly SearchHit[] | null): void => {
      this.#hits = hits && new Map(hits.map((hit) => [hit.source, hit]));
      this.#matches.changed(Gtk.FilterChange.DIFFERENT);
      for (const render of this.#entries.values()) render();
      this.#settle();
    };
    const found = new ViewList<SearchHit>(({ source }) => source);
    found.listeners.add(() => narrow(found.rows));
    this.#stops.search();
    if (text === '') narrow(null);
    else this.#stops.search = this.#desk.connection.watch('search', { text, perSource: 1 }, found);
  }

  #settle(): void {
    const listed = this.#sources.rows.filter((source) => this.#lists(source));
    const position = listed.findIndex(({ uuid }) => uuid === this.#open);
    this.#selection.set_selected(position < 0 ? Gtk.INVALID_LIST_POSITION : position);
    // GTK holds on to the row that was first, which would leave a new source out of sight above it.
    if (listed.length > 0 && this.#scroller.get_vadjustment().value === 0) this.#scrollTo(0);
    this.#renderEmpty();
  }

  #renderEmpty(): void {
    const { lastSyncedAt, state } = this.#desk.status;
    const empty = this.#loaded && this.#selection.get_n_items() === 0;
    const fetching = !lastSyncedAt && state === 'syncing';
    const words = this.#hits ? t.list.noMatch : fetching ? t.list.firstSync : t.list.empty[this.#filter];
    placeholder(this.#hits ? 'system-search' : 'mail-read', words, this.#empty).visible = empty;
    this.#scroller.visible = !empty;
  }
}
