// Redaction goes by each field's privacy class alone. It keeps whatever a projection decides by (what is null, what is
// empty, which ids are equal and how they sort, how far apart times are), so a replay takes the same course.
import type { Privacy } from '../../events/fields.ts';
import type { Entry } from '../../events/index.ts';
import { subjectOf } from '../../events/subjects.ts';
import type { Random } from '../effects.ts';
import { fieldsOf, mapLeaves } from './fields.ts';

const YEAR_MS = 365 * 24 * 3600 * 1000;
const LATEST_MS = 8e15;
const SMALLEST_BYTES = 1024;

/** Random names, dealt out in the order of the ids, since views break ties by id. */
function pseudonymsFor(ids: ReadonlySet<string>, random: Random): Map<string, string> {
  const names = new Set<string>();
  while (names.size < ids.size) {
    const digits = random(4 * (ids.size - names.size)).toString('hex');
    for (let start = 0; start < digits.length; start += 8) names.add(`id-${digits.slice(start, start + 8)}`);
  }
  const sorted = [...names].sort();
  return new Map([...ids].sort().map((id, rank) => [id, sorted[rank] as string]));
}

const roundSize = (bytes: number): number => bytes && Math.max(SMALLEST_BYTES, 2 ** Math.ceil(Math.log2(bytes)));

/** The secrets of one export. They are never stored. */
export class Redaction {
  readonly pseudonyms: ReadonlyMap<string, string>;
  /** 10 to 60 years, to the millisecond, so that neither the time of day nor the weekday survives. */
  readonly #offsetMs: number;

  /** `ids` are all that the events will name. */
  constructor(ids: ReadonlySet<string>, random: Random) {
    this.pseudonyms = pseudonymsFor(ids, random);
    this.#offsetMs = 10 * YEAR_MS + (random(6).readUIntBE(0, 6) % (50 * YEAR_MS));
  }

  redact(entry: Entry): Entry {
    const fields = fieldsOf(entry).map(([name, { privacy, schema }, value]) => [
      name,
      // A plain field is harmless only because its schema is closed.
      schema.safeParse(value).success ? mapLeaves(value, (leaf) => this.#hide(leaf, privacy, name, entry)) : null,
    ]);
    return { ...Object.fromEntries(fields), type: entry.type, position: entry.position, at: this.#shift(entry.at) };
  }

  /** A placeholder is made of where the value stood, never of the value, so it tells neither length nor equality. */
  #hide(value: unknown, privacy: Privacy, field: string, entry: Entry): unknown {
    switch (privacy) {
      case 'plain':
        return value;
      case 'id':
        return this.pseudonyms.get(value as string) ?? null;
      case 'name': {
        const { item, source, journalist } = subjectOf(entry);
        return value === ''
          ? ''
          : `[${this.pseudonyms.get(item ?? source ?? journalist ?? '') ?? entry.position} ${field}]`;
      }
      case 'text':
      case 'secret':
        return value === '' ? '' : `[${field} of event ${entry.position}]`;
      case 'size':
        return roundSize(value as number);
      case 'time':
        return this.#shift(value as number);
      default:
        privacy satisfies never;
        return null;
    }
  }

  /** Zero stands for "never", and shifting it would spell the offset out. A fraction could identify a record. */
  #shift(ms: number): number {
    return ms <= 0 ? 0 : Math.min(Math.floor(ms) + this.#offsetMs, LATEST_MS);
  }
}
