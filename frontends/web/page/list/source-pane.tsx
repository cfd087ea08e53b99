import { RefreshCw, SearchX } from 'lucide-react';
import { useState } from 'react';
import type { SourceRow } from '../../../../engine/channel/client.ts';
import { exportSources } from '../actions/export-actions.ts';
import { deleteSources, toggleArchive, toggleStar } from '../actions/source-actions.ts';
import { useView } from '../channel/engine.ts';
import type { Place } from '../conversation/conversation.tsx';
import { type Desk, useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import type { Action } from '../ui/button.tsx';
import { Placeholder, Unready } from '../ui/placeholder.tsx';
import { focusList } from '../ui/return-focus.ts';
import { useShortcuts } from '../ui/shortcuts.ts';
import { FILTERS, type FilterName, type Sort } from './filters.ts';
import { FilterTabs, SearchField, SelectionBar } from './list-controls.tsx';
import { SourceList } from './source-list.tsx';
import { useCursor } from './use-cursor.ts';
import { type Listed, useListed } from './use-listed.ts';
import { useSelection } from './use-selection.ts';

interface SourcePaneProps {
  readonly filter: FilterName;
  readonly toReview: number;
  readonly open: string | undefined;
  onFilter(filter: FilterName): void;
  onOpen(place: Place): void;
}

export function SourcePane({ filter, toReview, open, onFilter, onOpen }: SourcePaneProps) {
  const desk = useDesk();
  const [text, setText] = useState('');
  const [sort, setSort] = useState<Sort>('newest');
  const { value, error } = useListed(filter, sort, text);
  const listed = value ?? [];
  const selection = useSelection(listed);
  const cursor = useCursor(listed);
  // The open source need not be listed: reading it takes it out of "Unread".
  const onShow = useView('source', { source: open ?? '' }).value;

  const show = (entry: Listed | undefined): void =>
    entry && onOpen({ source: entry.row.uuid, item: entry.itemHit?.item ?? null });
  const current = cursor.placed ? listed[cursor.index]?.row : undefined;
  const onTargets = (action: (desk: Desk, rows: readonly SourceRow[]) => Action) => (): void => {
    // With the focus outside the list, a key means the conversation on show, wherever the cursor was left.
    const inList = document.activeElement?.closest('.source-list');
    const single = inList ? current : onShow?.uuid === open && onShow;
    if (selection.rows.length > 0) action(desk, selection.rows).run();
    else if (single) action(desk, [single]).run();
  };
  useShortcuts({
    next: () => show(cursor.move(cursor.index + Number(current !== undefined && open !== undefined))),
    previous: () => show(cursor.move(cursor.index - 1)),
    move: () => cursor.move(cursor.index),
    select: () => current && selection.toggle(current.uuid),
    selectAll: selection.toggleAll,
    star: onTargets(toggleStar),
    archive: onTargets(toggleArchive),
    export: onTargets(exportSources),
    delete: onTargets(deleteSources),
    back() {
      if (!document.activeElement?.closest('.conversation')) {
        selection.clear();
        setText('');
      }
      focusList();
    },
  });

  function emptyList() {
    if (!value) return <Unready error={error} />;
    if (text.trim()) return <Placeholder icon={SearchX} text={t.list.noMatch} />;
    const { signedIn, lastSyncedAt } = desk.status;
    if (signedIn && !lastSyncedAt) return <Placeholder icon={RefreshCw} text={t.list.firstSync} />;
    return <Placeholder icon={FILTERS[filter].icon} text={t.list.empty[filter]} />;
  }

  return (
    <section id="sources" className="sources" aria-label={t.list.title} tabIndex={-1}>
      <SearchField text={text} onChange={setText} onDown={() => cursor.move(0)} onEnter={() => show(cursor.move(0))} />
      <FilterTabs filter={filter} toReview={toReview} onFilter={onFilter} />
      <SelectionBar total={listed.length} selection={selection} sort={sort} onSort={setSort} />
      {listed.length === 0 ? (
        emptyList()
      ) : (
        <SourceList
          listed={listed}
          query={`${filter} ${sort} ${text}`}
          open={open}
          cursor={cursor}
          selection={selection}
          onOpen={show}
        />
      )}
    </section>
  );
}
