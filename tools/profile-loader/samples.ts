// One event of every type, made from the catalogue, so that a frozen profile holds each shape that its format allows.
import type * as z from 'zod';
import { catalogue, type Event } from '../../events/index.ts';

function sampleOf(schema: z.ZodType, word: string): unknown {
  const { def } = schema as { def: { entries?: object; innerType?: z.ZodType; element?: z.ZodType } };
  if (def.entries) return Object.values(def.entries)[0];
  if (def.innerType) return sampleOf(def.innerType, word);
  if (def.element) return [sampleOf(def.element, word)];
  return [word, 1, true].find((value) => schema.safeParse(value).success);
}

/** Each is about a subject of its own, so that no erasure among them takes another. */
export const sampleEvents = (): Event[] =>
  Object.entries(catalogue).map(([type, { fields }]) => {
    const values = Object.entries(fields).map(([name, { schema }]) => [name, sampleOf(schema, `${name}-of-${type}`)]);
    return { type, ...Object.fromEntries(values) };
  });
