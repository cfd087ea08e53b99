import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import type Gtk from 'gi://Gtk?version=4.0';

/** What each action would do now. One that cannot run is false or null, and is disabled. */
export type Actions = Readonly<Record<string, (() => unknown) | false | null | undefined>>;

/** Gives a widget Gio.Actions under a prefix. Call the result when what `current` depends on has changed. */
export function addActions(widget: Gtk.Widget, prefix: string, current: () => Actions): () => void {
  const group = new Gio.SimpleActionGroup();
  const actions = Object.keys(current()).map((name) => {
    const action = new Gio.SimpleAction({ name });
    action.connect('activate', () => {
      const run = current()[name];
      if (run) run();
    });
    group.add_action(action);
    return [name, action] as const;
  });
  const refresh = (): void => {
    const now = current();
    for (const [name, action] of actions) action.set_enabled(Boolean(now[name]));
  };
  refresh();
  widget.insert_action_group(prefix, group);
  return refresh;
}

/** An `optional` entry is left out while its action is disabled. */
type Entry = readonly [label: string, action: string, presence?: 'optional'];

export function menuOf(...sections: readonly (readonly Entry[])[]): Gio.Menu {
  const menu = new Gio.Menu();
  for (const entries of sections) {
    const section = new Gio.Menu();
    for (const [label, action, optional] of entries) {
      const item = Gio.MenuItem.new(label, action);
      if (optional) item.set_attribute_value('hidden-when', GLib.Variant.new_string('action-disabled'));
      section.append_item(item);
    }
    menu.append_section(null, section);
  }
  return menu;
}
