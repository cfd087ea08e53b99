import Adw from 'gi://Adw?version=1';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';
import { Connection, ValueObject } from '../gjs/index.ts';
import { linesOf, readLine } from '../gjs/streams.ts';
import { Session } from './shell/session.ts';
import { keyboard } from './shell/shortcuts.ts';
import type { DemoAccount } from './shell/sign-in.ts';
import { t } from './strings.ts';
import { STYLE } from './style.ts';

const ID = 'app.tipdesk.Inbox';

function applyStyle(window: Gtk.Window): void {
  const [display, css] = [window.get_display(), new Gtk.CssProvider()];
  // GTK 4.8 takes bytes here, where the later version that the types describe takes a string and its length.
  (css.load_from_data as unknown as (bytes: Uint8Array) => void).call(css, new TextEncoder().encode(STYLE));
  Gtk.StyleContext.add_provider_for_display(display, css, Gtk.STYLE_PROVIDER_PRIORITY_APPLICATION);
  Gtk.IconTheme.get_for_display(display).add_search_path(
    Gio.File.new_for_uri(import.meta.url)
      .get_parent()
      ?.get_path() ?? '',
  );

  const { DEFAULT, FORCE_LIGHT, FORCE_DARK } = Adw.ColorScheme;
  const schemes: Record<string, Adw.ColorScheme> = { light: FORCE_LIGHT, dark: FORCE_DARK };
  const theme = Gio.SimpleAction.new_stateful('theme', GLib.VariantType.new('s'), GLib.Variant.new_string('system'));
  theme.connect('notify::state', () =>
    Adw.StyleManager.get_default().set_color_scheme(schemes[String(theme.get_state()?.unpack())] ?? DEFAULT),
  );
  const group = new Gio.SimpleActionGroup();
  group.add_action(theme);
  window.insert_action_group('style', group);
}

/** The launcher writes the demo's account there, a line for each new code. The input ends when the launcher does. */
async function followLauncher(demo: ValueObject<DemoAccount>): Promise<void> {
  const input = linesOf(Gio.UnixInputStream.new(0, false));
  for (let line = await readLine(input); line !== null; line = await readLine(input)) demo.replace(JSON.parse(line));
}

function openWindow(application: Adw.Application, bridge: readonly string[]): void {
  // The title never changes, because window lists and session managers record it.
  const window = new Adw.ApplicationWindow({ application, title: t.name, icon_name: ID });
  window.set_default_size(1080, 700);
  window.set_size_request(820, 480);
  // Or tabbing through a conversation would put each message in the primary selection.
  window.get_settings().gtk_label_select_on_focus = false;
  applyStyle(window);
  window.add_controller(keyboard());

  const [connection, demo] = [new Connection(bridge), new ValueObject<DemoAccount>()];
  const session = new Session(window, connection, demo);
  const quit = async (): Promise<void> => {
    if (!((await session.mayClose()) && (await session.end()))) return;
    window.hide();
    await connection.close();
    window.destroy();
  };
  window.connect('close-request', () => {
    void quit();
    return true;
  });
  void followLauncher(demo).then(() => session.end().then(() => application.quit()));
  window.present();
}

/** Runs the inbox until its window closes. `bridge` is the command that starts `tipdesk bridge`. */
export function runInbox(bridge: readonly string[]): number {
  GLib.set_prgname(ID);
  GLib.set_application_name(t.name);
  // Each launch has its own profile and engine, so none may hand over to another.
  const application = new Adw.Application({ application_id: ID, flags: Gio.ApplicationFlags.NON_UNIQUE });
  application.connect('activate', () => openWindow(application, bridge));
  return application.run([]);
}
