// How a list view reaches any toolkit: as changes, applied in order. Each index is into the list as it then is.
export type Change<Row = unknown> =
  | { readonly op: 'insert'; readonly index: number; readonly value: Row }
  | { readonly op: 'update'; readonly index: number; readonly value: Row }
  | { readonly op: 'move'; readonly from: number; readonly to: number }
  | { readonly op: 'remove'; readonly index: number };

export function applyChanges<Row>(before: readonly Row[], changes: readonly Change<Row>[]): Row[] {
  const rows = before.slice();
  for (const change of changes) {
    if (change.op === 'insert') rows.splice(change.index, 0, change.value);
    else if (change.op === 'update') rows[change.index] = change.value;
    else if (change.op === 'remove') rows.splice(change.index, 1);
    else rows.splice(change.to, 0, ...rows.splice(change.from, 1));
  }
  return rows;
}

/** The values of a longest rising run, not necessarily adjacent: the rows that need not move. */
function longestRise(values: readonly number[]): Set<number> {
  const tails: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const value of values) {
    let [low, high] = [0, tails.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((tails[middle] as number) < value) low = middle + 1;
      else high = middle;
    }
    tails[low] = value;
    previous.set(value, tails[low - 1]);
  }
  const rise = new Set<number>();
  for (let value = tails.at(-1); value !== undefined; value = previous.get(value)) rise.add(value);
  return rise;
}

/** The fewest changes from one list to another. Rows are matched by key, and count as changed unless identical. */
export function diffLists<Row>(
  before: readonly Row[],
  after: readonly Row[],
  key: (row: Row) => string,
): Change<Row>[] {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const wanted = after.slice(head, after.length - tail);
  const places = new Map(wanted.map((row, place) => [key(row), place]));

  const changes: Change<Row>[] = [];
  const old = new Map<number, Row>();
  /** The list so far, as the place that each row is to have. */
  const current: number[] = [];
  for (const row of before.slice(head, before.length - tail)) {
    const place = places.get(key(row));
    if (place === undefined || old.has(place)) changes.push({ op: 'remove', index: head + current.length });
    else {
      current.push(place);
      old.set(place, row);
    }
  }

  // Each row that must move goes just behind the one that precedes it among those kept.
  const staying = longestRise(current);
  let predecessor = -1;
  for (const place of current.toSorted((a, b) => a - b)) {
    if (!staying.has(place)) {
      const from = current.indexOf(place);
      current.splice(from, 1);
      const to = current.indexOf(predecessor) + 1;
      current.splice(to, 0, place);
      changes.push({ op: 'move', from: head + from, to: head + to });
    }
    predecessor = place;
  }
  for (const [place, value] of wanted.entries()) {
    if (old.get(place) !== value)
      changes.push({ op: old.has(place) ? 'update' : 'insert', index: head + place, value });
  }
  return changes;
}
