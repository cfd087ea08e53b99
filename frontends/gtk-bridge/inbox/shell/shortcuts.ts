// One table gives both the keys and the window that lists them. A text field's own keys come first.
import Gtk from 'gi://Gtk?version=4.0';
import { t } from '../strings.ts';
import { presentOver, shortcutsOf } from '../ui/dialogs.ts';
import { escaped } from '../ui/widgets.ts';

const { does } = t.shortcuts;
const GROUPS: Record<keyof typeof t.window.groups, [action: string, key: string, title: string][]> = {
  general: [
    ['inbox.sync', 'F5', does.sync],
    ['inbox.outbox', '<Control>o', does.outbox],
    ['inbox.undo', '<Control>z', does.undo],
    ['inbox.shortcuts', '<Control>question', does.help],
    ['window.close', '<Control>q', t.window.quit],
  ],
  conversation: [
    ['source.reply', '<Control>r', does.reply],
    ['composer.send', '<Control>Return', does.send],
    ['source.download', '<Control>d', does.download],
    ['source.export', '<Control><Shift>s', t.actions.exportConversation.replace('…', '')],
    ['source.print', '<Control>p', does.print],
  ],
  sources: [
    ['inbox.search', '<Control>f', does.search],
    ['inbox.next', '<Alt>Down', does.next],
    ['inbox.previous', '<Alt>Up', does.previous],
    ['source.star', '<Control>s', does.star],
    ['source.archive', '<Control>e', does.archive],
    ['source.delete', 'Delete', t.outbox.kinds['delete-source']],
  ],
};

export const keyboard = (): Gtk.ShortcutController =>
  shortcutsOf(
    Object.fromEntries(Object.values(GROUPS).flatMap((group) => group.map(([action, key]) => [action, key]))),
  );

/** GTK 4.8 can fill a shortcuts window only from a builder's XML. */
export function showShortcuts(parent: Gtk.Window): void {
  const object = (type: string, properties: Record<string, string>, children: string[] = []): string =>
    `<object class="GtkShortcuts${type}" ${type === 'Window' ? 'id="window"' : ''}>${[
      ...Object.entries(properties).map(([name, value]) => `<property name="${name}">${escaped(value)}</property>`),
      ...children.map((child) => `<child>${child}</child>`),
    ].join('')}</object>`;
  const groups = Object.entries(GROUPS).map(([name, entries]) =>
    object(
      'Group',
      { title: t.window.groups[name as keyof typeof GROUPS] },
      entries.map(([, accelerator, title]) => object('Shortcut', { accelerator, title })),
    ),
  );
  const xml = object('Window', {}, [object('Section', { 'max-height': '12' }, groups)]);
  const window = Gtk.Builder.new_from_string(`<interface>${xml}</interface>`, -1).get_object('window') as Gtk.Window;
  presentOver(parent, window);
}
