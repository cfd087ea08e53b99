// The inbox's layout, main menu and actions.
import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';
import type { ValueObject } from '../../gjs/index.ts';
import { ConversationPane } from '../conversation/pane.ts';
import { type Desk, unless } from '../desk.ts';
import { SourceList } from '../list/source-list.ts';
import { t } from '../strings.ts';
import { addActions, menuOf } from '../ui/actions.ts';
import { panel } from '../ui/dialogs.ts';
import { column, iconic, printable, row } from '../ui/widgets.ts';
import { showOutbox } from './outbox.ts';
import { showShortcuts } from './shortcuts.ts';
import { type DemoAccount, signInForm } from './sign-in.ts';
import { banners, statusBar } from './status.ts';
import { heldDeletions, offerUndo } from './undo.ts';
import { withUpdates } from './updates.ts';

const SIDEBAR_WIDTH = 360;

const mainMenu = () =>
  menuOf(
    [
      [t.menu.sync, 'inbox.sync'],
      [t.menu.pause, 'inbox.pause', 'optional'],
      [t.menu.resume, 'inbox.resume', 'optional'],
      [t.outbox.title, 'inbox.outbox'],
    ],
    (['system', 'light', 'dark'] as const).map((name) => [t.menu.themes[name], `style.theme::${name}`]),
    [
      [t.demo.sourcePage, 'inbox.source-page', 'optional'],
      [t.shortcuts.title, 'inbox.shortcuts'],
      [t.menu.signOut, 'inbox.sign-out', 'optional'],
      [t.menu.lock, 'inbox.lock', 'optional'],
    ],
  );

/** Over the inbox, which keeps its place and its text. */
function signInAgain(desk: Desk, demo: ValueObject<DemoAccount>): void {
  const form = signInForm({ api: desk.api, status: desk.status, demo });
  const dialog = panel(desk.window, t.signIn.title, form, [480, demo.value ? 600 : 440]);
  const closeIfDone = (): void => void (desk.status.signedIn && dialog.close());
  desk.listeners.add(closeIfDone);
  dialog.connect('close-request', () => {
    desk.listeners.delete(closeIfDone);
    return false;
  });
}

export function inbox(desk: Desk, demo: ValueObject<DemoAccount>, leave: () => void): Gtk.Widget {
  const { api, window } = desk;
  const conversation = new ConversationPane(desk, banners(desk));
  const list = new SourceList(desk, (source, found) => conversation.open(source, found));
  const title = new Adw.WindowTitle({ title: t.list.title });
  const header = new Adw.HeaderBar({ title_widget: title, show_end_title_buttons: false });
  header.pack_start(iconic(new Gtk.Button({ action_name: 'inbox.sync' }), 'view-refresh', t.menu.sync));
  const menu = new Gtk.MenuButton({ menu_model: mainMenu(), primary: true });
  header.pack_end(withUpdates(desk, iconic(menu, 'open-menu', t.menu.title)));
  const size = { spacing: 0, width_request: SIDEBAR_WIDTH, hexpand: false };
  const sidebar = column([header, list.widget, new Gtk.Separator(), statusBar(desk)], size);

  const refresh = addActions(window, 'inbox', () => {
    const { signedIn, pausedBy, error } = desk.status;
    const actions = heldDeletions(desk).map(({ id }) => id);
    const page = demo.value?.sourceUrl;
    return {
      sync: signedIn && pausedBy !== 'journalist' && (() => desk.run(api.sync({}).catch(unless('sign-in-needed')))),
      pause: signedIn && pausedBy !== 'journalist' && (() => desk.run(api.pause())),
      resume: (pausedBy === 'fault' || (signedIn && Boolean(pausedBy ?? error))) && (() => desk.run(api.resume())),
      undo: actions.length > 0 && (() => desk.run(api.cancelActions({ actions }))),
      dismiss: () => desk.run(api.dismissNotices()),
      review: () => list.choose('pendingDeletion'),
      search: () => list.search.grab_focus(),
      next: () => list.step(1),
      previous: () => list.step(-1),
      outbox: () => showOutbox(desk),
      shortcuts: () => showShortcuts(window),
      'source-page': page !== undefined && (() => Gtk.show_uri(window, page, 0)),
      'sign-in': !signedIn && (() => signInAgain(desk, demo)),
      'sign-out': signedIn && leave,
      lock: !signedIn && leave,
    };
  });
  const render = (): void => {
    const { journalist } = desk.status;
    title.subtitle = printable(journalist?.name ?? journalist?.username ?? '');
    refresh();
  };
  render();
  desk.listeners.add(render);
  desk.onClose(() => window.insert_action_group('inbox', null));
  offerUndo(desk, refresh);
  return row([sidebar, new Gtk.Separator(), conversation.widget], { spacing: 0 });
}
