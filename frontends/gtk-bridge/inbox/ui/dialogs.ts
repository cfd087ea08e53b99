// A dialog only accepts or rejects. Whoever opened it does the work.
import Adw from 'gi://Adw?version=1';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';
import { t } from '../strings.ts';
import { column, excerpt, paragraph, printable } from './widgets.ts';

export interface Question {
  readonly title: string;
  /** The designation, file name or text that it is about. */
  readonly subject?: string | null;
  readonly lines: readonly (string | false)[];
  readonly yes: string;
  readonly harmless?: boolean;
}

export function confirm(parent: Gtk.Window, { title, subject, lines, yes, harmless }: Question): Promise<boolean> {
  const body = lines.filter(Boolean).join('\n\n');
  const dialog = new Adw.MessageDialog({ transient_for: parent, modal: true, heading: title, body });
  if (subject) {
    const label = printable(excerpt(subject, 160, 3));
    dialog.set_extra_child(paragraph('heading', { label, xalign: 0.5, max_width_chars: 36 }));
  }
  dialog.add_response('no', t.cancel);
  dialog.add_response('yes', yes);
  dialog.set_response_appearance('yes', Adw.ResponseAppearance[harmless ? 'SUGGESTED' : 'DESTRUCTIVE']);
  dialog.set_default_response('no');
  dialog.set_close_response('no');
  dialog.present();
  return new Promise((resolve) => dialog.connect('response', (_dialog, answer) => resolve(answer === 'yes')));
}

/** GTK does not keep a native dialog alive while it shows. */
const choosers = new Set<Gtk.FileChooserNative>();

export function chooseFolder(parent: Gtk.Window): Promise<string | null> {
  const { chooseFolder: title, saveHere } = t.window;
  const chooser = Gtk.FileChooserNative.new(title, parent, Gtk.FileChooserAction.SELECT_FOLDER, saveHere, t.cancel);
  const start = GLib.get_user_special_dir(GLib.UserDirectory.DIRECTORY_DOWNLOAD) ?? GLib.get_home_dir();
  chooser.set_current_folder(Gio.File.new_for_path(start as string));
  chooser.set_modal(true);
  choosers.add(chooser);
  chooser.show();
  return new Promise((resolve) =>
    chooser.connect('response', (_chooser, answer: number) => {
      resolve(answer === Gtk.ResponseType.ACCEPT ? (chooser.get_file()?.get_path() ?? null) : null);
      choosers.delete(chooser);
    }),
  );
}

export function shortcutsOf(keys: Readonly<Record<string, string>>): Gtk.ShortcutController {
  const controller = new Gtk.ShortcutController();
  for (const [action, key] of Object.entries(keys)) {
    controller.add_shortcut(Gtk.Shortcut.new(Gtk.ShortcutTrigger.parse_string(key), Gtk.NamedAction.new(action)));
  }
  return controller;
}

/** A modal window that Escape closes. */
export function panel(parent: Gtk.Window, title: string, content: Gtk.Widget, height = 520): Adw.Window {
  const window = new Adw.Window({
    title,
    transient_for: parent,
    modal: true,
    destroy_with_parent: true,
    default_width: 520,
    default_height: height,
    content: column([new Adw.HeaderBar(), content], { spacing: 0 }),
  });
  window.add_controller(shortcutsOf({ 'window.close': 'Escape' }));
  window.present();
  return window;
}
