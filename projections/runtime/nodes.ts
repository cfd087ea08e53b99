// A node is one view with one set of parameters. It is computed on demand, and only as far as its inputs changed.
// A value or row that did not change keeps its identity, so whoever holds the last one can compare with `===`.
import type { Read, SelectedView, SourceList, View } from '../define.ts';
import type { Touched } from './folds.ts';
import { reuseRows, same } from './same.ts';

export interface Node {
  invalidate(touched: Touched): void;
  value(): unknown;
}

/** A `Read` that remembers what was asked of it. */
class Inputs implements Read {
  readonly #read: Read;
  readonly #globals = new Set<object | string>();
  readonly #sources = new Set<string>();
  readonly #views = new Map<View<unknown, never>, unknown>();
  /** While set, this source is read without being noted: a source list follows each row's own source itself. */
  own: string | null = null;
  #everySource = false;
  /** It read something whose changes nothing announces. */
  #volatile = false;

  constructor(read: Read) {
    this.#read = read;
  }

  state: Read['state'] = (state) => {
    this.#globals.add(state.name);
    return this.#read.state(state);
  };

  signal: Read['signal'] = (signal) => {
    this.#globals.add(signal);
    return this.#read.signal(signal);
  };

  source: Read['source'] = (state, source) => {
    if (source !== this.own && !this.#everySource) this.#sources.add(source);
    return this.#read.source(state, source);
  };

  sourceIds: Read['sourceIds'] = () => {
    this.#everySource = true;
    return this.#read.sourceIds();
  };

  view: Read['view'] = (view) => {
    const value = this.#read.view(view);
    this.#views.set(view, value);
    return value;
  };

  failures: Read['failures'] = () => {
    this.#volatile = true;
    return this.#read.failures();
  };

  touchedBy({ globals, sources }: Touched): boolean {
    for (const state of globals) if (this.#globals.has(state)) return true;
    if (this.#everySource) return sources.size > 0;
    if (this.#sources.size > 0) for (const source of sources) if (this.#sources.has(source)) return true;
    return false;
  }

  viewsChanged(): boolean {
    for (const [view, value] of this.#views) if (this.#read.view(view) !== value) return true;
    return this.#volatile;
  }
}

class ValueNode implements Node {
  readonly #view: SelectedView<unknown, unknown, never>;
  readonly #params: unknown;
  readonly #read: Read;
  /** Null while the value is out of date. */
  #inputs: Inputs | null = null;
  #value: unknown;

  constructor(view: SelectedView<unknown, unknown, never>, params: unknown, read: Read) {
    this.#view = view;
    this.#params = params;
    this.#read = read;
  }

  invalidate(touched: Touched): void {
    if (this.#inputs?.touchedBy(touched)) this.#inputs = null;
  }

  value(): unknown {
    if (this.#inputs && !this.#inputs.viewsChanged()) return this.#value;
    const inputs = new Inputs(this.#read);
    const next = this.#view.select(inputs, this.#params);
    const { key } = this.#view;
    if (key && this.#value) this.#value = reuseRows(this.#value as never[], next as never[], key);
    else if (!same(this.#value, next)) this.#value = next;
    this.#inputs = inputs;
    return this.#value;
  }
}

/** Up to this many changed sources, moving their rows one by one beats sorting the list again. */
const FEW_SOURCES = 64;
const NO_ROWS: readonly never[] = [];

class SourceListNode<Row> implements Node {
  readonly #list: SourceList<Row, unknown, never>;
  readonly #params: unknown;
  readonly #read: Read;
  readonly #stale = new Set<string>();
  readonly #bySource = new Map<string, readonly Row[]>();
  #inputs: Inputs | null = null;
  #rows: readonly Row[] = [];

  constructor(list: SourceList<Row, unknown, never>, params: unknown, read: Read) {
    this.#list = list;
    this.#params = params;
    this.#read = read;
  }

  invalidate(touched: Touched): void {
    if (this.#inputs?.touchedBy(touched)) this.#inputs = null;
    if (this.#inputs) for (const source of touched.sources) this.#stale.add(source);
  }

  value(): readonly Row[] {
    const current = this.#inputs?.viewsChanged() ? null : this.#inputs;
    if (current && this.#stale.size === 0) return this.#rows;
    const inputs = current ?? new Inputs(this.#read);
    // If a row throws, the next call starts over.
    this.#inputs = null;
    const changed: [string, readonly Row[]][] = [];
    for (const source of current ? this.#stale : this.#read.sourceIds()) {
      inputs.own = source;
      const before = this.#bySource.get(source) ?? NO_ROWS;
      const rows = reuseRows(before, this.#list.rows(inputs, source, this.#params), this.#list.key);
      if (rows !== before) changed.push([source, rows]);
    }
    if (changed.length > 0) this.#merge(changed);
    this.#stale.clear();
    this.#inputs = inputs;
    return this.#rows;
  }

  #merge(changed: [string, readonly Row[]][]): void {
    const rows = changed.length <= FEW_SOURCES ? this.#rows.slice() : null;
    for (const [source, after] of changed) {
      if (rows) this.#replace(rows, this.#bySource.get(source) ?? NO_ROWS, after);
      if (after.length > 0) this.#bySource.set(source, after);
      else this.#bySource.delete(source);
    }
    this.#rows = rows ?? [...this.#bySource.values()].flat().sort(this.#compare);
  }

  #replace(rows: Row[], before: readonly Row[], after: readonly Row[]): void {
    if (before.length === 1 && after.length === 1 && this.#compare(before[0] as Row, after[0] as Row) === 0) {
      rows[this.#place(rows, before[0] as Row)] = after[0] as Row;
      return;
    }
    const [old, kept] = [new Set(before), new Set(after)];
    for (const row of before) if (!kept.has(row)) rows.splice(this.#place(rows, row), 1);
    for (const row of after) if (!old.has(row)) rows.splice(this.#place(rows, row), 0, row);
  }

  #place(rows: readonly Row[], row: Row): number {
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#compare(rows[middle] as Row, row) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Ties are broken by key, so the order does not depend on how events were batched. */
  readonly #compare = (a: Row, b: Row): number => {
    const order = this.#list.compare(a, b, this.#params);
    if (order) return order;
    const [first, second] = [this.#list.key(a), this.#list.key(b)];
    return first < second ? -1 : Number(first > second);
  };
}

export function createNode(view: View<unknown, never>, params: unknown, read: Read): Node {
  return view.kind === 'source-list'
    ? new SourceListNode(view as SourceList<unknown, unknown, never>, params, read)
    : new ValueNode(view as SelectedView<unknown, unknown, never>, params, read);
}
