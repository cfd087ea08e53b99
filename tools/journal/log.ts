import { idsIn } from '../../engine/diagnostics/fields.ts';
import { TipdeskError } from '../../engine/errors.ts';
import { catalogue, type Entry } from '../../events/index.ts';
import { isoTime } from '../../projections/rules/time.ts';
import { shownFields } from './describe.ts';

export interface LogFilter {
  readonly source?: string | undefined;
  /** An item or an action. */
  readonly item?: string;
  readonly type?: readonly string[];
  readonly from?: number;
  readonly to?: number;
}

export interface LogRow {
  readonly position: number;
  readonly at: string;
  readonly type: string;
  readonly [field: string]: unknown;
}

function typeNamed(name: string): string {
  const types = Object.keys(catalogue);
  const type = types.find((each) => each.toLowerCase() === name.toLowerCase());
  if (type) return type;
  throw new TipdeskError('invalid', `There is no type of event "${name}". There are: ${types.join(', ')}.`);
}

/** The events that pass every filter given. */
export function logOf(entries: readonly Entry[], { source, item, type, from = 0, to = Infinity }: LogFilter): LogRow[] {
  const types = type?.map(typeNamed);
  const ids = [source, item].filter((id) => id !== undefined);
  return entries
    .filter((entry) => entry.position >= from && entry.position <= to && (types?.includes(entry.type) ?? true))
    .filter((entry) => ids.every((id) => idsIn(entry).includes(id)))
    .map((entry) => ({ position: entry.position, at: isoTime(entry.at), type: entry.type, ...shownFields(entry) }));
}
