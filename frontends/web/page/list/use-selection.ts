import { useRef, useState } from 'react';
import type { SourceRow } from '../../../../engine/channel/client.ts';
import type { Listed } from './use-listed.ts';

export interface Selection {
  readonly rows: readonly SourceRow[];
  has(source: string): boolean;
  /** With `range`, everything from the source that was toggled last goes the same way. */
  toggle(source: string, range?: boolean): void;
  toggleAll(): void;
  clear(): void;
}

/** Only listed sources are ever selected. One that leaves the list, for any reason, comes back unselected. */
export function useSelection(listed: readonly Listed[]): Selection {
  const [chosen, setChosen] = useState<ReadonlySet<string>>(new Set());
  const anchor = useRef('');
  const ids = listed.map(({ row }) => row.uuid);
  const rows = listed.flatMap(({ row }) => (chosen.has(row.uuid) ? [row] : []));
  if (rows.length !== chosen.size) setChosen(new Set(rows.map(({ uuid }) => uuid)));
  return {
    rows,
    has: (source) => chosen.has(source),
    toggle(source, range = false) {
      const to = ids.indexOf(source);
      const from = range && ids.includes(anchor.current) ? ids.indexOf(anchor.current) : to;
      const next = new Set(chosen);
      for (const id of ids.slice(Math.min(from, to), Math.max(from, to) + 1)) {
        if (chosen.has(source)) next.delete(id);
        else next.add(id);
      }
      anchor.current = source;
      setChosen(next);
    },
    toggleAll: () => setChosen(new Set(rows.length === ids.length ? [] : ids)),
    clear: () => setChosen(new Set()),
  };
}
