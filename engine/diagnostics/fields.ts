// Walks an event by what the catalogue declares, so that a new event needs no code here and nothing undeclared is seen.
import type { Field } from '../../events/fields.ts';
import { catalogue, type Entry } from '../../events/index.ts';

export const fieldsOf = (entry: Entry): [name: string, field: Field, value: unknown][] =>
  Object.entries<Field>(catalogue[entry.type].fields).map(([name, field]) => [name, field, entry[name as keyof Entry]]);

/** Keeps a value's shape: null stays null, and a list keeps its length and order. */
export function mapLeaves(value: unknown, change: (leaf: unknown) => unknown): unknown {
  if (value === null || value === undefined) return null;
  return Array.isArray(value) ? value.map((each) => mapLeaves(each, change)) : change(value);
}

/** Every source, item, account and action that an event names. */
export const idsIn = (entry: Entry): string[] =>
  fieldsOf(entry)
    .flatMap(([, { privacy }, value]) => (privacy === 'id' ? [value].flat(Infinity) : []))
    .filter((value) => typeof value === 'string');
