// Every field of every event is built here, so none can exist without a privacy class.
import * as z from 'zod';

/** What a field reveals, and so what a redacted export does with it. */
export type Privacy =
  /** Counters, flags, positions and words from a fixed list. */
  | 'plain'
  /** Names a source, item, account or action. */
  | 'id'
  /** A designation, an account's name or a file's name. */
  | 'name'
  /** Anything written by a person or a server. */
  | 'text'
  /** A key or a hash. */
  | 'secret'
  /** A number of bytes. */
  | 'size'
  /** Milliseconds since 1970, UTC. */
  | 'time';

export interface Field<Value = unknown> {
  readonly schema: z.ZodType<Value>;
  readonly privacy: Privacy;
}

const field = <Value>(schema: z.ZodType<Value>, privacy: Privacy): Field<Value> => ({ schema, privacy });

export const id: Field<string> = field(z.string(), 'id');
export const name: Field<string> = field(z.string(), 'name');
export const text: Field<string> = field(z.string(), 'text');
export const secret: Field<string> = field(z.string(), 'secret');
export const size: Field<number> = field(z.number().nonnegative(), 'size');
export const time: Field<number> = field(z.number().min(-8e15).max(8e15), 'time');
export const count: Field<number> = field(z.int().nonnegative(), 'plain');
export const flag: Field<boolean> = field(z.boolean(), 'plain');

/** The only plain strings: a closed list cannot carry a secret. */
export const oneOf = <const Word extends string>(...words: readonly Word[]): Field<Word> =>
  field(z.enum(words), 'plain');

export const nullable = <Value>({ schema, privacy }: Field<Value>): Field<Value | null> =>
  field(schema.nullable(), privacy);

export const listOf = <Value>({ schema, privacy }: Field<Value>): Field<readonly Value[]> =>
  field(z.array(schema), privacy);
