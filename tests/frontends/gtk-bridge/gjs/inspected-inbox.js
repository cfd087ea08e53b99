// The real inbox, which also describes its widgets: a line on descriptor 3 is answered with a line of JSON on 4.
import 'gi://GdkX11?version=4.0';
import Gio from 'gi://Gio';
import Gtk from 'gi://Gtk?version=4.0';
import System from 'system';
import { linesOf, readLine } from '../../../../frontends/gtk-bridge/gjs/streams.ts';
import { runInbox } from '../../../../frontends/gtk-bridge/inbox/application.ts';

function* childrenOf(widget) {
  for (let child = widget.get_first_child(); child; child = child.get_next_sibling()) yield child;
}

function* shownIn(widget) {
  if (!widget.get_mapped() || widget.get_css_name() === 'tooltip') return;
  yield widget;
  for (const child of childrenOf(widget)) yield* shownIn(child);
}

function textOf(widget) {
  if (widget instanceof Gtk.Label) return widget.get_text();
  if (widget instanceof Gtk.TextView) return widget.buffer.text;
  return widget.tooltip_text ?? '';
}

function describe(widget) {
  const native = widget.get_native();
  const { origin, size } = widget.compute_bounds(native)[1];
  const [left, top] = native.get_surface_transform();
  const description = {
    type: widget.constructor.$gtype.name,
    text: textOf(widget),
    enabled: widget.is_sensitive(),
    window: native.get_surface().get_xid(),
    x: Math.round(left + origin.x + size.width / 2),
    y: Math.round(top + origin.y + size.height / 2),
    laidOut: size.width > 0,
  };
  const wordless = widget.icon_name && !(widget instanceof Gtk.Window);
  if (wordless || (widget instanceof Gtk.Scrollable && !(widget instanceof Gtk.Viewport))) {
    description.named = Gtk.test_accessible_has_property(widget, Gtk.AccessibleProperty.LABEL);
  }
  if (widget instanceof Gtk.Window) Object.assign(description, { title: widget.title, active: widget.is_active });
  if (widget instanceof Gtk.ListView && widget.has_css_class('navigation-sidebar')) {
    description.list = {
      length: widget.model.get_n_items(),
      built: [...childrenOf(widget)].length,
      selected: widget.model.selected_item?.value.designation ?? null,
      scroll: widget.vadjustment.value,
    };
  }
  return description;
}

async function answer() {
  const [input, output] = [linesOf(Gio.UnixInputStream.new(3, false)), Gio.UnixOutputStream.new(4, false)];
  while ((await readLine(input)) !== null) {
    const widgets = Gtk.is_initialized()
      ? Gtk.Window.list_toplevels()
          .reverse()
          .flatMap((window) => [...shownIn(window)])
      : [];
    const telling = widgets.filter(
      (each) => textOf(each) || each instanceof Gtk.Window || each instanceof Gtk.Scrollable,
    );
    output.write_all(new TextEncoder().encode(`${JSON.stringify(telling.map(describe))}\n`), null);
  }
}

answer().catch(logError);
System.exit(runInbox(JSON.parse(System.programArgs[0])));
