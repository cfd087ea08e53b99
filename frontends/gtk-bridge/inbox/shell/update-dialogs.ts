// What the feed wrote is inserted as text and styled with tags, so none of it is parsed as markup.
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango';
import type { ViewValue } from '../../../../engine/channel/client.ts';
import { parseChangelog } from '../../../web/page/updates/changelog.ts';
import { t } from '../strings.ts';
import { panel } from '../ui/dialogs.ts';
import { column, named, paragraph, printable, scrolling } from '../ui/widgets.ts';

const MARGIN = 12;
const INDENT = 16;
const LOOKS: Readonly<Record<string, Gtk.TextTag.ConstructorProperties>> = {
  heading: { weight: Pango.Weight.BOLD, scale: 1.2 },
  strong: { weight: Pango.Weight.BOLD },
  em: { style: Pango.Style.ITALIC },
  del: { strikethrough: true },
  code: { family: 'monospace' },
};

function changelogView(markdown: string): Gtk.Widget {
  const buffer = new Gtk.TextBuffer({ enable_undo: false });
  const append = (text: string, tags: readonly string[]): void => {
    const start = buffer.get_char_count();
    buffer.insert(buffer.get_end_iter(), printable(text), -1);
    for (const tag of tags) buffer.apply_tag_by_name(tag, buffer.get_iter_at_offset(start), buffer.get_end_iter());
  };
  for (const [name, look] of Object.entries(LOOKS)) buffer.tag_table.add(new Gtk.TextTag({ name, ...look }));
  for (const { kind, depth, spans } of parseChangelog(markdown.trim() || t.updates.noChangelog)) {
    const name = `depth-${depth}`;
    if (!buffer.tag_table.lookup(name)) {
      // A hyphen added at a break would falsify an address.
      buffer.tag_table.add(new Gtk.TextTag({ name, left_margin: MARGIN + depth * INDENT, insert_hyphens: false }));
    }
    for (const { text, styles } of spans) append(text, [name, ...(kind === 'paragraph' ? [] : [kind]), ...styles]);
    append('\n', []);
  }
  buffer.place_cursor(buffer.get_start_iter());
  const spacing = { top_margin: MARGIN, right_margin: MARGIN, pixels_below_lines: 6 };
  const view = new Gtk.TextView({ buffer, editable: false, wrap_mode: Gtk.WrapMode.WORD_CHAR, ...spacing });
  return scrolling(named(view, t.updates.changelog), { has_frame: true });
}

const copyable = (text: string): Gtk.Label => paragraph('monospace', { label: printable(text), selectable: true });

export function showRelease(parent: Gtk.Window, { release, running }: ViewValue<'updates'>): void {
  if (!release) return;
  const lead = paragraph('', { label: t.updates.releaseLead(release.version, running) });
  const parts = [lead, changelogView(release.changelog), ...(release.url ? [copyable(release.url)] : [])];
  panel(parent, t.updates.release, column(parts, { spacing: 12 }, 'padded'), [620, 560]);
}

export function showUpdateError(parent: Gtk.Window, { error, errorsInARow }: ViewValue<'updates'>): void {
  if (!error) return;
  const text = copyable(`${error.code}: ${error.message}`);
  const copy = new Gtk.Button({ label: t.updates.copy, halign: Gtk.Align.END });
  copy.connect('clicked', () => {
    copy.get_clipboard().set(text.label);
    copy.label = t.updates.copied;
  });
  const [lead, advice] = [t.updates.errorLead(errorsInARow), t.updates.advice].map((label) => paragraph('', { label }));
  const parts = [lead, text, advice, copy] as Gtk.Widget[];
  panel(parent, t.updates.error, column(parts, { spacing: 12 }, 'padded'), [520, -1]);
}
