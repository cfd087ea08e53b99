// A dialog only accepts or rejects. Whoever opened it does the work.
import Adw from 'gi://Adw?version=1';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';
import { t } from '../strings.ts';
import { addActions } from './actions.ts';
import { button, column, excerpt, paragraph, printable, row } from './widgets.ts';

export interface Question {
  readonly title: string;
  /** The designation, file name or text that it is about. */
  readonly subject?: string | null;
  readonly lines: readonly (string | false)[];
  /** Without it, the dialog only informs. */
  readonly yes?: string;
  readonly no?: string;
  readonly harmless?: boolean;
}

export function presentOver(parent: Gtk.Window, dialog: Gtk.Window): void {
  dialog.set_transient_for(parent);
  dialog.set_modal(true);
  // A closed dialog lasts until it is collected, and would then touch a parent that may have been freed.
  dialog.connect('unrealize', () => dialog.set_transient_for(null));
  dialog.present();
}

/** `parts` go under the subject. */
export function questionDialog(question: Question, parts: readonly Gtk.Widget[] = []): Adw.MessageDialog {
  const { title, subject, lines, yes, no = t.cancel, harmless } = question;
  const dialog = new Adw.MessageDialog({ heading: title, body: printable(lines.filter(Boolean).join('\n\n')) });
  if (subject) {
    const label = printable(excerpt(subject, 160, 3));
    const heading = paragraph('heading', { label, xalign: 0.5, max_width_chars: 36 });
    dialog.set_extra_child(column([heading, ...parts], { spacing: 10 }));
  }
  dialog.add_response('no', no);
  if (yes) {
    dialog.add_response('yes', yes);
    dialog.set_response_appearance('yes', Adw.ResponseAppearance[harmless ? 'SUGGESTED' : 'DESTRUCTIVE']);
  }
  dialog.set_default_response('no');
  dialog.set_close_response('no');
  return dialog;
}

export function answerOf(parent: Gtk.Window, dialog: Adw.MessageDialog): Promise<boolean> {
  presentOver(parent, dialog);
  return new Promise((resolve) => dialog.connect('response', (_dialog, answer) => resolve(answer === 'yes')));
}

export const confirm = (parent: Gtk.Window, question: Question): Promise<boolean> =>
  answerOf(parent, questionDialog(question));

export const chooseFolder = (parent: Gtk.Window): Promise<string | null> =>
  choosePath(parent, t.window.chooseFolder, new Gtk.FileChooserWidget({ action: Gtk.FileChooserAction.SELECT_FOLDER }));

export function chooseNewFile(parent: Gtk.Window, name: string): Promise<string | null> {
  const chooser = new Gtk.FileChooserWidget({ action: Gtk.FileChooserAction.SAVE });
  chooser.set_current_name(name);
  return choosePath(parent, t.exports.save, chooser);
}

/** GTK's own dialog would note the folder in the list of recent files, and switching that list off empties it. */
function choosePath(parent: Gtk.Window, title: string, chooser: Gtk.FileChooserWidget): Promise<string | null> {
  chooser.vexpand = true;
  const downloads = GLib.get_user_special_dir(GLib.UserDirectory.DIRECTORY_DOWNLOAD);
  chooser.set_current_folder(Gio.File.new_for_path((downloads ?? GLib.get_home_dir()) as string));
  const accept = button(t.window.saveHere, 'folder.accept', 'suggested-action');
  const buttons = row([button(t.cancel, 'window.close'), accept], { halign: Gtk.Align.END }, 'padded');
  const dialog = panel(parent, title, column([chooser, buttons], { spacing: 0 }), [800, 520]);
  dialog.set_default_widget(accept);
  return new Promise((resolve) => {
    addActions(dialog, 'folder', () => ({
      accept() {
        const folder = chooser.action === Gtk.FileChooserAction.SAVE ? null : chooser.get_current_folder();
        const path = (chooser.get_file() ?? folder)?.get_path();
        if (!path) return dialog.error_bell();
        resolve(path);
        dialog.close();
      },
    }));
    dialog.connect('close-request', () => {
      resolve(null);
      return false;
    });
  });
}

export function shortcutsOf(keys: Readonly<Record<string, string>>): Gtk.ShortcutController {
  const controller = new Gtk.ShortcutController();
  for (const [action, key] of Object.entries(keys)) {
    controller.add_shortcut(Gtk.Shortcut.new(Gtk.ShortcutTrigger.parse_string(key), Gtk.NamedAction.new(action)));
  }
  return controller;
}

/** A modal window that Escape closes. */
export function panel(
  parent: Gtk.Window,
  title: string,
  content: Gtk.Widget,
  [width, height] = [520, 520],
): Adw.Window {
  const window = new Adw.Window({
    title,
    default_width: width,
    default_height: height,
    content: column([new Adw.HeaderBar(), content], { spacing: 0 }),
  });
  window.add_controller(shortcutsOf({ 'window.close': 'Escape' }));
  presentOver(parent, window);
  return window;
}
