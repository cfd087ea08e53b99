// Turns one line of an exported journal into data. The file is a stranger's: superjson is shown no annotation but
// "this field is a date", and what comes out is rebuilt from the catalogue's schemas.
import superjson, { type SuperJSONResult } from 'superjson';
import * as z from 'zod';
import { mapLeaves } from '../../engine/diagnostics/fields.ts';
import { limits } from '../../engine/limits.ts';
import { count, type Field, time } from '../../events/fields.ts';
import { catalogue, type Entry } from '../../events/index.ts';

/** Its message completes "Line N …", and quotes nothing from the file. */
export class BadLine extends Error {}

function nestsTooDeep(line: string): boolean {
  for (let i = 0, depth = 0, quoted = false; i < line.length; i++) {
    const mark = line[i];
    if (mark === '"') quoted = !quoted;
    else if (quoted) i += Number(mark === '\\');
    else if (mark === ']' || mark === '}') depth--;
    else if ((mark === '[' || mark === '{') && ++depth > limits.journalNesting) return true;
  }
  return false;
}

export function jsonIn(line: string): unknown {
  if (line.length > limits.journalLineChars) throw new BadLine(`is longer than ${limits.journalLineChars} characters`);
  if (nestsTooDeep(line)) throw new BadLine(`nests deeper than ${limits.journalNesting} levels`);
  try {
    return JSON.parse(line);
  } catch {
    throw new BadLine('is cut off or is not JSON');
  }
}

const datePath = z.string().regex(/^event\.(?!constructor|prototype)[a-z]\w*(\.\d{1,6})?$/i);
const envelope = z.strictObject({
  json: z.strictObject({ n: z.int(), event: z.looseObject({ type: z.string() }) }),
  meta: z.strictObject({ values: z.record(datePath, z.tuple([z.literal('Date')])), v: z.literal(1) }).optional(),
});

/** An event's number in the file, and the event, which has yet to be validated. */
export function numberedIn(line: string): z.infer<typeof envelope>['json'] {
  const payload = envelope.safeParse(jsonIn(line)).data;
  try {
    if (payload) return superjson.deserialize(payload as SuperJSONResult, { inPlace: true });
  } catch {
    // An annotation that points at nothing.
  }
  throw new BadLine('is not an event as Tipdesk writes them');
}

const inMs = (value: unknown): unknown => mapLeaves(value, (leaf) => (leaf instanceof Date ? leaf.getTime() : leaf));

const schemas = new Map<string, z.ZodObject>(
  Object.entries(catalogue).map(([type, { fields }]) => {
    const shape = Object.entries<Field>({ ...fields, position: count, at: time }).map(([name, { schema, privacy }]) => [
      name,
      privacy === 'time' ? z.preprocess(inMs, schema) : schema,
    ]);
    return [type, z.strictObject({ type: z.literal(type), ...Object.fromEntries(shape) })];
  }),
);

export function entryOf(event: { type: string }): Entry {
  const result = schemas.get(event.type)?.safeParse(event);
  if (!result) throw new BadLine('holds an event of an unknown type');
  if (result.success) return result.data as unknown as Entry;
  const field = result.error.issues[0]?.path[0];
  throw new BadLine(`holds an event ${event.type} with ${field ? `a wrong "${String(field)}"` : 'an unknown field'}`);
}
