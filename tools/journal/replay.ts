// Any view at any position of a journal, from its events alone.
import { findView } from '../../engine/channel/view-methods.ts';
import { TipdeskError } from '../../engine/errors.ts';
import type { Entry } from '../../events/index.ts';
import type { Projection } from '../../projections/define.ts';
import { builtInProjections, views } from '../../projections/registry.ts';
import { ProjectionFailed } from '../../projections/runtime/folds.ts';
import { same } from '../../projections/runtime/same.ts';
import { Store, type Unloadable } from '../../projections/runtime/store.ts';
import { records } from '../../projections/state/records.ts';

export type Added = readonly (Projection | Unloadable)[];

/** The projections as they stood after the event at position `at`. */
export function replay(entries: readonly Entry[], at = Infinity, added: Added = []): Store {
  const store = new Store([...builtInProjections, ...added]);
  store.apply(entries.filter(({ position }) => position <= at));
  return store;
}

export function valueIn(store: Store, name: string, params: object): unknown {
  try {
    return store.view(findView(store, name, params), params);
  } catch (error) {
    throw error instanceof ProjectionFailed ? new TipdeskError('projection-failed', error.message) : error;
  }
}

/** A conversation as `show --json` gives it. While the source is not in the list, only its names go with the items. */
export function conversationIn(store: Store, params: { readonly source: string }): object {
  const items = valueIn(store, 'conversation', params);
  const { source } = params;
  const designation = store.source(records, source).record?.designation ?? null;
  return { uuid: source, designation, ...store.view(views.source, { source }), items };
}

export type Difference =
  | { readonly change: 'added' | 'removed'; readonly key: string; readonly row: unknown }
  | { readonly change: 'moved'; readonly key: string; readonly from: number; readonly to: number }
  | {
      readonly change: 'changed';
      /** Null in a view that is not a list. */
      readonly key: string | null;
      /** Null in a value that has no fields. */
      readonly field: string | null;
      readonly from: unknown;
      readonly to: unknown;
    };

const hasFields = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function changedFields(key: string | null, from: unknown, to: unknown): Difference[] {
  if (same(from, to)) return [];
  if (!hasFields(from) || !hasFields(to)) return [{ change: 'changed', key, field: null, from, to }];
  return Object.keys({ ...from, ...to })
    .filter((field) => !same(from[field], to[field]))
    .map((field) => ({ change: 'changed', key, field, from: from[field], to: to[field] }));
}

/** What changed in a view between two replays. A row has moved if it now stands before one that it used to follow. */
export function differences(earlier: Store, later: Store, name: string, params: object): Difference[] {
  const [from, to] = [valueIn(earlier, name, params), valueIn(later, name, params)];
  const keyOf = later.views.get(name)?.key;
  if (!keyOf) return changedFields(null, from, to);
  const byKey = (rows: unknown) => new Map((rows as never[]).map((row, place) => [keyOf(row), { row, place }]));
  const [before, after] = [byKey(from), byKey(to)];
  const found: Difference[] = [];
  let foremost = Infinity;
  for (const [key, { row, place }] of [...after].reverse()) {
    const old = before.get(key);
    if (!old) found.push({ change: 'added', key, row });
    else {
      found.push(...changedFields(key, old.row, row).reverse());
      if (old.place > foremost) found.push({ change: 'moved', key, from: old.place, to: place });
      foremost = Math.min(foremost, old.place);
    }
  }
  const removed = [...before].filter(([key]) => !after.has(key));
  return [...removed.map(([key, { row }]): Difference => ({ change: 'removed', key, row })), ...found.reverse()];
}
