import type { Field } from './fields.ts';

/**
 * Whose erasure takes an event's row with it. The ids are in the fields `source`, `item` and `journalist`.
 * An item's events also go with its source, and where `item` is null the subject is the source alone.
 */
export type SubjectKind = 'none' | 'journalist' | 'source' | 'item';

export interface Definition<Fields extends Record<string, Field> = Record<string, Field>> {
  readonly version: number;
  readonly subject: SubjectKind;
  readonly fields: Fields;
}

interface SubjectFields {
  none: unknown;
  journalist: { journalist: Field<string> };
  source: { source: Field<string> };
  item: { source: Field<string>; item: Field<string | null> };
}

export function event<Kind extends SubjectKind, Fields extends Record<string, Field> & SubjectFields[Kind]>(
  version: number,
  subject: Kind,
  fields: Fields,
): Definition<Fields> {
  return { version, subject, fields };
}
