/** Deep equality of plain data. */
export function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((value, i) => same(value, b[i]));
  // A Map or a Date has no keys to compare, so it must not pass for unchanged.
  if (Object.getPrototypeOf(a) !== Object.prototype || Array.isArray(b)) return false;
  let keys = 0;
  for (const key in a) {
    if (!same(a[key as keyof object], b[key as keyof object])) return false;
    keys++;
  }
  return keys === Object.keys(b).length;
}

/** `next`, with each unchanged row replaced by its old object, or `previous` itself if nothing changed. */
export function reuseRows<Row>(
  previous: readonly Row[],
  next: readonly Row[],
  key: (row: Row) => string,
): readonly Row[] {
  if (previous.length === 0) return next.length === 0 ? previous : next;
  const old = new Map(previous.map((row) => [key(row), row]));
  const rows = next.map((row) => {
    const before = old.get(key(row));
    return before !== undefined && same(before, row) ? before : row;
  });
  return rows.length === previous.length && rows.every((row, i) => row === previous[i]) ? previous : rows;
}
