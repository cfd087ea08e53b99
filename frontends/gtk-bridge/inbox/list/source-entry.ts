import Gtk from 'gi://Gtk?version=4.0';
import type { SearchHit, SourceRow } from '../../../../engine/channel/client.ts';
import type { ValueObject } from '../../gjs/index.ts';
import { toggleStar } from '../conversation/source-actions.ts';
import type { Desk } from '../desk.ts';
import { shortTime, t } from '../strings.ts';
import { addActions } from '../ui/actions.ts';
import { column, iconic, joined, line, named, row, setClass, show } from '../ui/widgets.ts';

/** A row is narrower than a snippet, and the match must not be pushed out of it. */
const LEAD_CHARS = 14;

function previewOf({ preview }: SourceRow, hit: SearchHit | undefined): string {
  if (hit?.item) return hit.match[0] > LEAD_CHARS ? `…${hit.snippet.slice(hit.match[0] - LEAD_CHARS)}` : hit.snippet;
  if (!preview) return t.list.noItems;
  return `${preview.text && preview.kind === 'reply' ? t.list.replyPrefix : ''}${preview.text ?? t.list.encrypted[preview.kind]}`;
}

function markOf(source: SourceRow): string | false {
  if (source.hasFailedDraft) return t.list.failed;
  if (source.draftCount > 0) return t.list.unsent;
  if (source.hasComposition) return t.list.draft;
  return source.readOnly ? t.list.gone : source.archived && t.list.archived;
}

/** Fills one of the list's recycled slots, and follows whichever source is put in it. Returns a way to redraw it. */
export function sourceEntry(desk: Desk, slot: Gtk.ListItem, hitIn: (source: string) => SearchHit | undefined) {
  const name = line('', { hexpand: true });
  const preview = line('dim-label', { hexpand: true });
  const fixed = (classes: string) => new Gtk.Label({ css_classes: classes.split(' '), valign: Gtk.Align.CENTER });
  const [time, unread, mark] = [fixed('caption dim-label'), fixed('caption-heading accent'), fixed('caption tag')];
  const files = new Gtk.Image({ icon_name: 'mail-attachment-symbolic', css_classes: ['dim-label'] });
  const star = new Gtk.Button({
    action_name: 'row.star',
    has_frame: false,
    valign: Gtk.Align.CENTER,
    focusable: false,
  });
  const lines = column([row([name, unread, time]), row([preview, mark, files])], { spacing: 3, hexpand: true });
  const widget = row([lines, star], {}, 'source-row');
  let object: ValueObject<SourceRow> | null = null;
  let handler = 0;
  const refresh = addActions(widget, 'row', () => {
    const source = object?.value;
    return { star: source && !source.readOnly && (() => toggleStar(desk, source)) };
  });

  function render(): void {
    const source = object?.value;
    if (!source) return;
    show(name, source.designation);
    show(time, shortTime(source.lastUpdated, Date.now()));
    show(unread, source.unread && t.list.unread(source.unreadCount));
    show(preview, previewOf(source, hitIn(source.uuid)));
    show(mark, markOf(source));
    setClass(name, 'heading', source.unread);
    setClass(mark, 'error', source.hasFailedDraft);
    setClass(star, 'dim-label', !source.starred);
    named(files, t.list.files(source.fileCount)).visible = source.fileCount > 0;
    iconic(star, source.starred ? 'starred' : 'non-starred', t.actions[source.starred ? 'unstar' : 'star']);
    const spoken = joined([
      name.label,
      unread.label,
      source.starred && t.list.filters.starred,
      mark.label,
      preview.label,
    ]);
    named(widget.get_parent() ?? widget, spoken);
    refresh();
  }
  slot.set_child(widget);
  slot.connect('notify::item', () => {
    object?.disconnect(handler);
    object = slot.get_item() as ValueObject<SourceRow> | null;
    handler = object?.connect('notify::value', render) ?? 0;
    render();
  });
  return render;
}
