// What can be done to whole sources, from the list, the conversation's header or the keyboard.
import { Archive, ArchiveRestore, Eraser, Star, StarOff, Trash2 } from 'lucide-react';
import type { SourceRow } from '../../../../engine/channel/client.ts';
import { codeOf } from '../channel/engine.ts';
import type { Desk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import type { Action } from '../ui/button.tsx';

type Rows = readonly SourceRow[];

const NAMES_SHOWN = 5;
export const idsOf = (rows: Rows): string[] => rows.map(({ uuid }) => uuid);

export function namesOf(rows: Rows): string {
  const names = rows.slice(0, NAMES_SHOWN).map(({ designation }) => designation);
  return t.confirm.names(names, rows.length - names.length);
}

function whatGoes(rows: Rows): string {
  const sum = (field: `${'item' | 'file' | 'draft' | 'unread'}Count`): number =>
    rows.reduce((total, row) => total + row[field], 0);
  const [files, drafts, unread] = [sum('fileCount'), sum('draftCount'), sum('unreadCount')];
  const contents = t.confirm.contents(sum('itemCount') - files - drafts, files, drafts);
  return unread > 0 ? `${contents} ${t.confirm.unread(unread)}` : contents;
}

export function toggleStar({ run }: Desk, rows: Rows): Action {
  // Read-only sources are left out, unless there are only such: then the engine's refusal explains.
  const writable = rows.filter(({ readOnly }) => !readOnly);
  const chosen = writable.length > 0 ? writable : rows;
  const sources = idsOf(chosen);
  return chosen.every(({ starred }) => starred)
    ? { label: t.actions.unstar, icon: StarOff, run: () => run((api) => api.unstar({ sources })) }
    : { label: t.actions.star, icon: Star, run: () => run((api) => api.star({ sources })) };
}

export function toggleArchive({ run, ask }: Desk, rows: Rows): Action {
  const sources = idsOf(rows);
  if (!rows.every(({ archived }) => archived)) {
    return { label: t.actions.archive, icon: Archive, run: () => run((api) => api.archive({ sources })) };
  }
  const askIfNeeded = (error: unknown): void => {
    if (codeOf(error) !== 'confirmation-needed') throw error;
    ask({
      title: t.confirm.unarchive,
      subject: namesOf(rows),
      lines: [t.confirm.unarchiveEffect],
      yes: t.confirm.unarchiveYes,
      run: () => run((api) => api.unarchive({ sources, confirmed: true })),
    });
  };
  return {
    label: t.actions.unarchive,
    icon: ArchiveRestore,
    run: () => run((api) => api.unarchive({ sources }).catch(askIfNeeded)),
  };
}

export function deleteSources({ run, ask }: Desk, rows: Rows, label: string = t.actions.delete): Action {
  const confirm = (): void => {
    const upTo = Object.fromEntries(rows.map(({ uuid, lastCounter }) => [uuid, lastCounter]));
    ask({
      title: t.confirm.deleteSources(rows.length),
      subject: namesOf(rows),
      lines: [
        whatGoes(rows),
        rows.some(({ readOnly }) => !readOnly) && t.confirm.sourceEffect,
        rows.some(({ readOnly }) => readOnly) && t.confirm.onlyCopy,
      ],
      yes: t.confirm.deleteSourcesYes(rows.length),
      run: () => run((api) => api.deleteSources({ sources: idsOf(rows), upTo })),
    });
  };
  return { label, icon: Trash2, danger: true, run: confirm };
}

export function deleteConversation({ run, ask }: Desk, row: SourceRow & { holdsOnlyCopy: boolean }): Action {
  const confirm = (): void =>
    ask({
      title: t.confirm.deleteConversation,
      subject: row.designation,
      lines: [whatGoes([row]), !row.readOnly && t.confirm.conversationEffect, row.holdsOnlyCopy && t.confirm.onlyCopy],
      yes: t.confirm.deleteConversationYes,
      run: () => run((api) => api.deleteConversation({ source: row.uuid, upTo: row.lastCounter })),
    });
  return { label: t.actions.deleteConversation, icon: Eraser, danger: true, run: confirm };
}
