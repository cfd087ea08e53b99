// Small builders. None of them parses markup or mnemonics, so any text may be given to any of them.
import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango';

type LabelProps = Gtk.Label.ConstructorProperties;
type BoxProps = Gtk.Box.ConstructorProperties;

/** C would end a string at a NUL and hide the rest, and cannot take half of a surrogate pair. */
export const printable = (text: string): string => text.replace(/[\0\p{Surrogate}]/gu, '\ufffd');

export const escaped = (text: string): string => GLib.markup_escape_text(printable(text), -1) ?? '';

/** The start of a text, short enough to lay out at once. */
export function excerpt(text: string, chars: number, lines: number): string {
  const start = text.slice(0, chars).split('\n', lines).join('\n');
  return start === text ? text : `${start.replace(/\p{Surrogate}$/u, '')}…`;
}

/** Sets a label's text, and hides the label if there is none. */
export function show(label: Gtk.Label, text: string | null | undefined | false): void {
  const shown = printable(text || '');
  if (label.label !== shown) label.label = shown;
  label.visible = shown !== '';
}

export const joined = (parts: readonly (string | false | null | undefined)[]): string =>
  parts.filter(Boolean).join(' · ');

export function setClass(widget: Gtk.Widget, name: string, on: boolean): void {
  if (on) widget.add_css_class(name);
  else widget.remove_css_class(name);
}

function styled<Widget extends Gtk.Widget>(widget: Widget, classes: string): Widget {
  for (const name of classes.split(' ').filter(Boolean)) widget.add_css_class(name);
  return widget;
}

/** Gives a widget the name that a screen reader says. */
export function named<Widget extends Gtk.Widget>(widget: Widget, name: string): Widget {
  widget.update_property([Gtk.AccessibleProperty.LABEL], [printable(name)]);
  return widget;
}

export const line = (classes = '', props: LabelProps = {}): Gtk.Label =>
  styled(new Gtk.Label({ xalign: 0, ellipsize: Pango.EllipsizeMode.END, single_line_mode: true, ...props }), classes);

export function paragraph(classes = '', props: LabelProps = {}): Gtk.Label {
  // A hyphen added at a break would falsify an address or a number.
  const attributes = new Pango.AttrList();
  attributes.insert(Pango.attr_insert_hyphens_new(false));
  const wrapping = { wrap: true, wrap_mode: Pango.WrapMode.WORD_CHAR };
  return styled(new Gtk.Label({ xalign: 0, attributes, ...wrapping, ...props }), classes);
}

export function row(children: readonly Gtk.Widget[], props: BoxProps = {}, classes = ''): Gtk.Box {
  const box = styled(new Gtk.Box({ spacing: 6, ...props }), classes);
  for (const child of children) box.append(child);
  return box;
}

export const column = (children: readonly Gtk.Widget[], props: BoxProps = {}, classes = ''): Gtk.Box =>
  row(children, { orientation: Gtk.Orientation.VERTICAL, ...props }, classes);

export const button = (label: string, action_name: string, classes = ''): Gtk.Button =>
  styled(new Gtk.Button({ label, action_name, valign: Gtk.Align.CENTER }), classes);

/** A button that is there only while its action can run. */
export function offer(label: string, action: string, classes = ''): Gtk.Button {
  const widget = button(label, action, classes);
  widget.bind_property('sensitive', widget, 'visible', GObject.BindingFlags.SYNC_CREATE);
  return widget;
}

/** Gives a button an icon, with the tooltip and the name that it then needs. */
export function iconic<Widget extends Gtk.Button | Gtk.MenuButton>(widget: Widget, icon: string, name: string): Widget {
  widget.set_icon_name(`${icon}-symbolic`);
  widget.set_tooltip_text(printable(name));
  // A menu button's focus goes to the toggle inside it.
  if (widget instanceof Gtk.MenuButton) named(widget.get_first_child() as Gtk.Widget, name);
  return named(widget, name);
}

export const scrolling = (child: Gtk.Widget, props: Gtk.ScrolledWindow.ConstructorProperties = {}) =>
  new Gtk.ScrolledWindow({ child, hscrollbar_policy: Gtk.PolicyType.NEVER, vexpand: true, ...props });

export function placeholder(icon: string, [title, help]: readonly string[], page = new Adw.StatusPage()) {
  page.set_icon_name(`${icon}-symbolic`);
  page.set_title(title ?? '');
  page.set_description(escaped(help ?? ''));
  page.set_vexpand(true);
  return styled(page, 'compact');
}

export function banner(
  label: Gtk.Label,
  buttons: readonly Gtk.Widget[],
  icon: Gtk.Widget = new Gtk.Image({ icon_name: 'dialog-warning-symbolic' }),
): Gtk.Box {
  label.hexpand = true;
  return row([icon, label, ...buttons], { spacing: 10, accessible_role: Gtk.AccessibleRole.ALERT }, 'banner');
}
