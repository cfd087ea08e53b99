// Update notices wait in the main menu, and the one question in a banner. Nothing opens by itself.
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import type Gtk from 'gi://Gtk?version=4.0';
import type { ViewValue } from '../../../../engine/channel/client.ts';
import { ValueObject } from '../../gjs/index.ts';
import type { Desk } from '../desk.ts';
import { t } from '../strings.ts';
import { addActions } from '../ui/actions.ts';
import { button, iconic, paragraph, row, setClass } from '../ui/widgets.ts';
import { showRelease, showUpdateError } from './update-dialogs.ts';

type Updates = ViewValue<'updates'>;

const DOTS = { release: '#26a269', error: '#e01b24' };

function follow(desk: Desk, render: (updates: Updates) => void): ValueObject<Updates> {
  const updates = new ValueObject<Updates>();
  updates.connect('notify::value', () => void (updates.value && render(updates.value)));
  desk.watch('updates', {}, updates);
  return updates;
}

export function updateQuestion(desk: Desk): Gtk.Widget {
  const words = paragraph('', { label: t.updates.question, hexpand: true });
  const answers = [button(t.updates.yes, 'consent.yes'), button(t.updates.no, 'consent.no')];
  const widget = row([words, ...answers], { spacing: 10, visible: false }, 'banner update-question');
  const choose = (enabled: boolean) => () => desk.run(desk.api.setUpdateChecks({ enabled }));
  addActions(widget, 'consent', () => ({ yes: choose(true), no: choose(false) }));
  follow(desk, ({ ask }) => widget.set_visible(ask));
  return widget;
}

/** Adds a section to the button's menu, before the last, and a dot to the button. */
export function withUpdates(desk: Desk, menuButton: Gtk.MenuButton): Gtk.MenuButton {
  const [menu, section] = [menuButton.menu_model as Gio.Menu, new Gio.Menu()];
  const toggle = Gio.SimpleAction.new_stateful('toggle', null, GLib.Variant.new_boolean(false));
  const updates = follow(desk, (now) => {
    const notices = (['release', 'error'] as const).filter((notice) => now[notice]);
    section.remove_all();
    for (const notice of notices) {
      const item = Gio.MenuItem.new(
        `<span foreground="${DOTS[notice]}">●</span> ${t.updates[notice]}`,
        `updates.${notice}`,
      );
      item.set_attribute_value('use-markup', GLib.Variant.new_string('yes'));
      section.append_item(item);
    }
    if (now.unavailable) section.append(t.updates.unavailable[now.unavailable], 'updates.unavailable');
    else section.append(t.updates.toggle, 'update-checks.toggle');
    toggle.set_state(GLib.Variant.new_boolean(now.enabled));
    for (const notice of ['release', 'error'] as const)
      setClass(menuButton, `update-${notice}`, notices.includes(notice));
    iconic(menuButton, 'open-menu', [t.menu.title, ...notices.map((notice) => t.updates[notice])].join('. '));
  });
  toggle.connect('activate', () => desk.run(desk.api.setUpdateChecks({ enabled: !updates.value?.enabled })));
  const group = new Gio.SimpleActionGroup();
  group.add_action(toggle);
  menuButton.insert_action_group('update-checks', group);
  addActions(menuButton, 'updates', () => ({
    release: () => updates.value && showRelease(desk.window, updates.value),
    error: () => updates.value && showUpdateError(desk.window, updates.value),
    unavailable: false,
  }));
  menu.insert_section(menu.get_n_items() - 1, null, section);
  return menuButton;
}
