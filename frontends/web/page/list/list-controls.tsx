import { ArrowDownUp, Search, X } from 'lucide-react';
import { type KeyboardEvent, useRef } from 'react';
import { exportSources } from '../actions/export-actions.ts';
import { deleteSources, toggleArchive, toggleStar } from '../actions/source-actions.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { ActionButtons, Button, IconButton } from '../ui/button.tsx';
import { Menu, MenuChoice } from '../ui/menu.tsx';
import { useShortcuts } from '../ui/shortcuts.ts';
import { FILTERS, type FilterName, type Sort } from './filters.ts';
import type { Selection } from './use-selection.ts';

interface SearchProps {
  readonly text: string;
  onChange(text: string): void;
  onDown(): void;
  onEnter(): void;
}

export function SearchField({ text, onChange, onDown, onEnter }: SearchProps) {
  const input = useRef<HTMLInputElement>(null);
  useShortcuts({ search: () => input.current?.select() });
  function onKeyDown(event: KeyboardEvent): void {
    const handler = { ArrowDown: onDown, Enter: onEnter }[event.key];
    if (!handler || event.nativeEvent.isComposing) return;
    event.preventDefault();
    handler();
  }
  function clear(): void {
    onChange('');
    input.current?.focus();
  }
  return (
    <search className="search">
      <Search />
      <input
        ref={input}
        type="search"
        dir="auto"
        aria-label={t.list.search}
        placeholder={t.list.searchHint}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={({ target }) => onChange(target.value)}
        onKeyDown={onKeyDown}
      />
      {text && <IconButton label={t.list.clearSearch} icon={X} onClick={clear} />}
    </search>
  );
}

interface FilterProps {
  readonly filter: FilterName;
  readonly toReview: number;
  onFilter(filter: FilterName): void;
}

export function FilterTabs({ filter, toReview, onFilter }: FilterProps) {
  const names = (Object.keys(FILTERS) as FilterName[]).filter(
    (name) => name !== 'pendingDeletion' || toReview > 0 || name === filter,
  );
  return (
    <nav className="filters" aria-label={t.list.filter}>
      {names.map((name) => (
        <button key={name} type="button" aria-pressed={name === filter} onClick={() => onFilter(name)}>
          {t.list.filters[name]}
        </button>
      ))}
    </nav>
  );
}

interface SelectionProps {
  readonly total: number;
  readonly selection: Selection;
  readonly sort: Sort;
  onSort(sort: Sort): void;
}

export function SelectionBar({ total, selection, sort, onSort }: SelectionProps) {
  const desk = useDesk();
  const { rows } = selection;
  const sortButton = (
    <Button look="quiet" icon={ArrowDownUp} title={t.list.sort}>
      {t.list.sorts[sort]}
    </Button>
  );
  return (
    <div className="selection-bar" data-active={rows.length > 0}>
      <input
        type="checkbox"
        aria-label={t.list.selectAll}
        disabled={total === 0}
        checked={total > 0 && rows.length === total}
        ref={(box) => {
          if (box) box.indeterminate = rows.length > 0 && rows.length < total;
        }}
        onChange={selection.toggleAll}
      />
      <span aria-live="polite">{rows.length > 0 ? t.list.selected(rows.length) : t.list.count(total)}</span>
      {rows.length > 0 ? (
        <ActionButtons
          iconsOnly
          actions={[
            toggleStar(desk, rows),
            toggleArchive(desk, rows),
            exportSources(desk, rows),
            deleteSources(desk, rows),
          ]}
        />
      ) : (
        <Menu trigger={sortButton}>
          <MenuChoice label={t.list.sort} options={t.list.sorts} value={sort} onChange={onSort} />
        </Menu>
      )}
    </div>
  );
}
