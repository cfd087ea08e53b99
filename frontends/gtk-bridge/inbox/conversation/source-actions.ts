// What can be done to the open source.
import type { ConversationItem, SourceDetail, SourceRow } from '../../../../engine/channel/client.ts';
import type { Desk } from '../desk.ts';
import { takeOut } from '../export/take-out.ts';
import { t } from '../strings.ts';
import { type Actions, menuOf } from '../ui/actions.ts';
import { isFetchable } from './item-actions.ts';

export const toggleStar = (desk: Desk, { uuid, starred }: SourceRow): void =>
  desk.run(desk.api[starred ? 'unstar' : 'star']({ sources: [uuid] }));

function toggleArchive(desk: Desk, { uuid, archived, holdsOnlyCopy, designation }: SourceDetail): void {
  const sources = [uuid];
  const { unarchive: title, unarchiveEffect, unarchiveYes: yes } = t.confirm;
  if (archived && holdsOnlyCopy) {
    const question = { title, subject: designation, lines: [unarchiveEffect], yes };
    desk.ask(question, () => desk.api.unarchive({ sources, confirmed: true }));
  } else desk.run(desk.api[archived ? 'unarchive' : 'archive']({ sources }));
}

function contentsOf({ itemCount, fileCount, draftCount, unreadCount }: SourceRow): string {
  const contents = t.confirm.contents(itemCount - fileCount - draftCount, fileCount, draftCount);
  return unreadCount > 0 ? `${contents} ${t.confirm.unread(unreadCount)}` : contents;
}

/** `source` is what was on show when the question opened, so what arrives later is spared. */
function confirmDeletion(desk: Desk, source: SourceDetail, whole: boolean): void {
  const { uuid, lastCounter, readOnly, holdsOnlyCopy } = source;
  const words = t.confirm;
  const [title, effect, yes] = whole
    ? [words.deleteSources(1), words.sourceEffect, words.deleteSourcesYes(1)]
    : [words.deleteConversation, words.conversationEffect, words.deleteConversationYes];
  const lines = [contentsOf(source), !readOnly && effect, (whole ? readOnly : holdsOnlyCopy) && words.onlyCopy];
  desk.ask({ title, subject: source.designation, lines, yes }, () =>
    whole
      ? desk.api.deleteSources({ sources: [uuid], upTo: { [uuid]: lastCounter } })
      : desk.api.deleteConversation({ source: uuid, upTo: lastCounter }),
  );
}

export function sourceActions(desk: Desk, source: SourceDetail | null, items: readonly ConversationItem[]): Actions {
  const files = items.filter((item) => item.kind === 'file' && isFetchable(item)).map(({ uuid }) => uuid);
  const taking = (print: boolean, withFiles: boolean) =>
    source &&
    items.length > 0 &&
    takeOut(desk, { print, subject: source.designation, selection: { sources: [source.uuid], files: withFiles } });
  return {
    export: taking(false, true),
    'export-transcript': taking(false, false),
    print: taking(true, false),
    star: source && !source.readOnly && (() => toggleStar(desk, source)),
    archive: source && (() => toggleArchive(desk, source)),
    download: source && files.length > 0 && (() => desk.run(desk.api.download({ items: files }))),
    'delete-conversation': source && items.length > 0 && (() => confirmDeletion(desk, source, false)),
    delete: source && (() => confirmDeletion(desk, source, true)),
  };
}

export const sourceMenu = (archived: boolean) =>
  menuOf(
    [
      [t.actions.exportConversation, 'source.export'],
      [t.actions.exportTranscript, 'source.export-transcript'],
      [t.actions.printTranscript, 'source.print'],
    ],
    [[archived ? t.actions.unarchive : t.actions.archive, 'source.archive']],
    [
      [t.actions.deleteConversation, 'source.delete-conversation'],
      [t.actions.deleteSource, 'source.delete'],
    ],
  );
