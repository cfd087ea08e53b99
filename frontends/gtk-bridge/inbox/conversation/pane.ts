// The right-hand side of the window: the open source's header, items and composer.
import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';
import type { ConversationItem, SourceDetail } from '../../../../engine/channel/client.ts';
import { ViewList } from '../../gjs/index.ts';
import { type Desk, unless } from '../desk.ts';
import { fullTime, t } from '../strings.ts';
import { addActions } from '../ui/actions.ts';
import { banner, button, column, iconic, joined, paragraph, placeholder, printable } from '../ui/widgets.ts';
import { Composer } from './composer.ts';
import { isFetchable } from './item-actions.ts';
import { sourceActions, sourceMenu } from './source-actions.ts';
import { READING_WIDTH, Timeline } from './timeline.ts';

interface Opened {
  readonly found: string | null;
  readonly stops: (() => void)[];
  /** Each is undefined until its view has answered. */
  source?: SourceDetail | null;
  items?: ViewList<ConversationItem>;
  parts?: { readonly timeline: Timeline; readonly composer: Composer };
  seenUpTo: number;
}

export class ConversationPane {
  readonly widget: Gtk.Box;
  readonly #desk: Desk;
  readonly #title = new Adw.WindowTitle();
  readonly #star = new Gtk.Button({ action_name: 'source.star' });
  readonly #download = new Gtk.Button({ action_name: 'source.download' });
  readonly #menu = iconic(new Gtk.MenuButton(), 'view-more', t.conversation.more);
  readonly #menus = { archived: sourceMenu(true), current: sourceMenu(false) };
  readonly #pending = banner(paragraph('', { label: t.conversation.pendingDeletion }), [
    button(t.conversation.keep, 'source.archive'),
    button(t.conversation.erase, 'source.delete'),
  ]);
  readonly #placeholder = new Adw.StatusPage();
  readonly #body = new Adw.Bin({ vexpand: true });
  readonly #foot = new Adw.Clamp(READING_WIDTH);
  readonly #refresh: () => void;
  #opened: Opened | null = null;

  constructor(desk: Desk, banners: Gtk.Widget) {
    this.#desk = desk;
    const header = new Adw.HeaderBar({ title_widget: this.#title, show_start_title_buttons: false });
    header.pack_start(this.#star);
    header.pack_end(this.#menu);
    header.pack_end(this.#download);
    desk.toasts.set_child(column([this.#placeholder, this.#body]));
    this.widget = column([header, banners, this.#pending, desk.toasts, this.#foot], { spacing: 0, hexpand: true });
    this.#refresh = addActions(desk.window, 'source', () => {
      const { source = null, items, parts } = this.#opened ?? {};
      return {
        ...sourceActions(desk, source, items?.rows ?? []),
        reply: source && !source.cannotReply && (() => parts?.composer.field.grab_focus()),
      };
    });
    desk.listeners.add(() => this.#render());
    desk.onClose(() => {
      this.#leave();
      desk.window.insert_action_group('source', null);
    });
    this.#render();
  }

  open(uuid: string, found: string | null): void {
    this.#leave();
    const opened: Opened = { found, stops: [], seenUpTo: 0 };
    const items = new ViewList<ConversationItem>((item) => item.uuid);
    items.listeners.add(() => {
      opened.items = items;
      this.#render();
    });
    const replace = (source: SourceDetail | null): void => {
      opened.source = source;
      this.#render();
    };
    opened.stops.push(
      this.#desk.connection.watch('source', { source: uuid }, { replace }),
      this.#desk.connection.watch('conversation', { source: uuid }, items),
    );
    this.#opened = opened;
    this.#render();
  }

  #leave(): void {
    void this.#desk.compositions.flush();
    for (const stop of this.#opened?.stops ?? []) stop();
    this.#opened = null;
  }

  #render(): void {
    const opened = this.#opened;
    const { source, items } = opened ?? {};
    if (opened && !source) opened.parts = undefined;
    if (opened && source && items) {
      if (!opened.parts) {
        const timeline = new Timeline(this.#desk, source, items, opened.found, () => this.#render());
        opened.parts = { timeline, composer: new Composer(this.#desk, source, () => timeline.goToEnd()) };
      }
      const { ceiling } = opened.parts.timeline;
      opened.parts.timeline.update();
      opened.parts.composer.update(source);
      this.#markSeen(
        opened,
        source.uuid,
        items.rows.filter(({ counter }) => (counter ?? 0) <= ceiling),
      );
    }
    const [timeline, composer] = [opened?.parts?.timeline.widget ?? null, opened?.parts?.composer.widget ?? null];
    if (this.#body.get_child() !== timeline) this.#body.set_child(timeline);
    if (this.#foot.get_child() !== composer) this.#foot.set_child(composer);

    const empty = items?.rows.length === 0 && t.conversation.empty;
    const absence = !opened ? t.window.none : source === null ? t.conversation.gone : source && empty;
    if (absence) placeholder(opened ? 'user-trash' : 'mail-unread', absence, this.#placeholder);
    this.#placeholder.visible = Boolean(absence);
    this.#body.visible = !absence;
    this.#renderHeader(source ?? null, items?.rows ?? []);
    this.#refresh();
  }

  #renderHeader(source: SourceDetail | null, items: readonly ConversationItem[]): void {
    const wrote = source && t.conversation.lastWrote(fullTime(source.lastUpdated));
    this.#title.title = printable(source?.designation ?? t.name);
    this.#title.subtitle = joined([wrote, source?.archived && t.list.archived]);
    iconic(this.#star, source?.starred ? 'starred' : 'non-starred', t.actions[source?.starred ? 'unstar' : 'star']);
    const files = items.filter((item) => item.kind === 'file' && isFetchable(item)).length;
    iconic(this.#download, 'folder-download', t.actions.downloadAll(files));
    const menu = this.#menus[source?.archived ? 'archived' : 'current'];
    if (this.#menu.get_menu_model() !== menu) this.#menu.set_menu_model(menu);
    this.#star.visible = this.#menu.visible = source !== null;
    this.#download.visible = source !== null && files > 0;
    this.#pending.visible = source?.pendingDeletion ?? false;
  }

  /** As far as it is on show, and only while someone can be looking. */
  #markSeen(opened: Opened, source: string, items: readonly ConversationItem[]): void {
    const upTo = items.reduce((highest, { counter }) => Math.max(highest, counter ?? 0), 0);
    if (!this.#desk.window.is_active || upTo <= opened.seenUpTo) return;
    opened.seenUpTo = upTo;
    this.#desk.run(this.#desk.api.markSeen({ source, upTo }).catch(unless('not-found')));
  }
}
