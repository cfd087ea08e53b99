// Which rows are about whom. It lives in memory: an index on disk would show who has how many rows.
import type { Entry } from '../../events/index.ts';
import { type Subject, subjectOf } from '../../events/subjects.ts';

/** A source's own rows are under null, and each item's under its uuid. */
type SourceRows = Map<string | null, number[]>;

export class SubjectIndex {
  readonly #sources = new Map<string, SourceRows>();
  readonly #journalists = new Map<string, number[]>();

  add(entry: Entry): void {
    const { source, item = null, journalist } = subjectOf(entry);
    if (journalist !== undefined) push(this.#journalists, journalist, entry.position);
    if (source === undefined) return;
    if (!this.#sources.has(source)) this.#sources.set(source, new Map());
    push(this.#sources.get(source) as SourceRows, item, entry.position);
  }

  positions({ source, item, journalist }: Subject): number[] {
    if (journalist !== undefined) return this.#journalists.get(journalist) ?? [];
    const rows = this.#sources.get(source as string);
    return item === undefined ? [...(rows?.values() ?? [])].flat() : (rows?.get(item) ?? []);
  }

  forget({ source, item, journalist }: Subject): void {
    if (journalist !== undefined) this.#journalists.delete(journalist);
    else if (item === undefined) this.#sources.delete(source as string);
    else this.#sources.get(source as string)?.delete(item);
  }
}

function push<Key>(map: Map<Key, number[]>, key: Key, position: number): void {
  const positions = map.get(key);
  if (positions) positions.push(position);
  else map.set(key, [position]);
}
