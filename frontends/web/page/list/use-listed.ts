import { useMemo } from 'react';
import type { SearchHit, SourceRow } from '../../../../engine/channel/client.ts';
import { useView, type Watched } from '../channel/engine.ts';
import { FILTERS, type FilterName, type Sort } from './filters.ts';

export interface Listed {
  readonly row: SourceRow;
  /** Where the search matched: in the designation, and in the newest item that holds it. */
  readonly nameHit?: SearchHit | undefined;
  readonly itemHit?: SearchHit | undefined;
}

/**
 * The sources that pass both the filter and the search. The page holds the whole list, so it always knows whether a
 * selected source is still in it; after the first answer, the engine sends only the rows that change.
 */
export function useListed(filter: FilterName, sort: Sort, text: string): Watched<readonly Listed[]> {
  const { view, params } = FILTERS[filter];
  const sources = useView(view as 'sources', { ...params, sort });
  const search = useView('search', { text, perSource: 2 });
  const searching = text.trim() !== '';
  const value = useMemo(() => {
    if (!searching) return sources.value?.map((row) => ({ row }));
    if (!search.value) return undefined;
    const bySource = Map.groupBy(search.value, ({ source }) => source);
    return sources.value?.flatMap((row) => {
      const hits = bySource.get(row.uuid);
      return hits ? { row, nameHit: hits.find(({ item }) => !item), itemHit: hits.find(({ item }) => item) } : [];
    });
  }, [sources.value, search.value, searching]);
  return { value, error: sources.error ?? search.error };
}
