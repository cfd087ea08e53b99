import { defaultRangeExtractor, type Range, useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, useCallback, useLayoutEffect, useRef } from 'react';
import { focusList } from '../ui/return-focus.ts';
import { useNow } from '../ui/use-now.ts';
import { SourceEntry } from './source-entry.tsx';
import type { Cursor } from './use-cursor.ts';
import type { Listed } from './use-listed.ts';
import type { Selection } from './use-selection.ts';

const ROW_REM = 4.25;
const PAGE_ROWS = 8;

interface SourceListProps {
  readonly listed: readonly Listed[];
  /** When it changes, the list starts again at its top. */
  readonly query: string;
  readonly open: string | undefined;
  readonly cursor: Cursor;
  readonly selection: Selection;
  onOpen(entry: Listed): void;
}

export function SourceList({ listed, query, open, cursor, selection, onOpen }: SourceListProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const now = useNow(60_000);
  const { index: at, moves } = cursor;
  const virtualizer = useVirtualizer({
    count: listed.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_REM * Number.parseFloat(getComputedStyle(document.documentElement).fontSize),
    overscan: 4,
    // The cursor's row stays in the document, so scrolling never takes the focus away.
    rangeExtractor: useCallback(
      (range: Range) => [...new Set([...defaultRangeExtractor(range), at])].sort((a, b) => a - b),
      [at],
    ),
  });

  const seen = useRef({ query, moves });
  useLayoutEffect(() => {
    if (seen.current.query !== query) scroller.current?.scrollTo({ top: 0 });
    if (seen.current.moves !== moves) {
      virtualizer.scrollToIndex(at);
      focusList();
    }
    seen.current = { query, moves };
  });

  function onKeyDown(event: KeyboardEvent): void {
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: PAGE_ROWS, PageUp: -PAGE_ROWS, Home: -at, End: listed.length };
    const step = steps[event.key as keyof typeof steps] as number | undefined;
    if (step === undefined) return;
    event.preventDefault();
    cursor.move(at + step);
  }

  return (
    <div className="source-list" ref={scroller}>
      <ul style={{ height: virtualizer.getTotalSize() }} onKeyDown={onKeyDown}>
        {virtualizer.getVirtualItems().map(({ index, start, size }) => {
          const entry = listed[index] as Listed;
          const { uuid, unread } = entry.row;
          return (
            <li
              key={uuid}
              className="row"
              style={{ top: start, height: size }}
              aria-posinset={index + 1}
              aria-setsize={listed.length}
              data-unread={unread}
              data-open={uuid === open}
              onFocus={() => cursor.rest(index)}
            >
              <SourceEntry
                entry={entry}
                now={now}
                open={uuid === open}
                tabIndex={index === at ? 0 : -1}
                selection={selection}
                onOpen={() => onOpen(entry)}
              />
            </li>
          );
        })}
      </ul>
    </div>
  );
}
