import Gtk from 'gi://Gtk?version=4.0';
import type { Desk } from '../desk.ts';
import { t } from '../strings.ts';
import { panel } from '../ui/dialogs.ts';
import { column, excerpt, named, paragraph, printable, scrolling, show } from '../ui/widgets.ts';

/** A label lays out all of its text on every resize, so a longer text is read in a window of its own. */
const INLINE_CHARS = 3000;
const INLINE_LINES = 60;

function showWhole(desk: Desk, text: string): void {
  const margins = { top_margin: 12, bottom_margin: 12, left_margin: 16, right_margin: 16 };
  const view = new Gtk.TextView({ editable: false, wrap_mode: Gtk.WrapMode.WORD_CHAR, ...margins });
  view.get_buffer().set_text(printable(text), -1);
  panel(desk.window, t.window.wholeText, scrolling(named(view, t.window.wholeText)));
  view.grab_focus();
}

/** Selectable text of any length. */
export function textBlock(desk: Desk): { widget: Gtk.Widget; show(text: string | null): void } {
  const label = paragraph('', { selectable: true });
  const more = new Gtk.Button({ halign: Gtk.Align.START });
  const widget = column([label, more], { visible: false });
  let whole = '';
  more.connect('clicked', () => showWhole(desk, whole));
  return {
    widget,
    show(text) {
      if (whole === (text ?? '')) return;
      whole = text ?? '';
      const start = excerpt(whole, INLINE_CHARS, INLINE_LINES);
      show(label, start);
      more.label = t.window.readAll([...whole].length);
      more.visible = start !== whole;
      widget.visible = whole !== '';
    },
  };
}
