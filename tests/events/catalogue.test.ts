import { expect, test } from 'vitest';
import * as z from 'zod';
import { catalogue } from '../../events/index.ts';

const SUBJECT_FIELDS = { none: [], journalist: ['journalist'], source: ['source'], item: ['source', 'item'] };

const isClosed = (schema) =>
  schema.anyOf?.every(isClosed) ??
  (schema.type === 'array'
    ? isClosed(schema.items)
    : 'enum' in schema || [schema.type].flat().every((type) => ['integer', 'boolean', 'null'].includes(type)));

test.each(Object.entries(catalogue))('%s can be versioned, erased and redacted', (_, { version, subject, fields }) => {
  expect(version).toBeGreaterThanOrEqual(1);
  for (const name of SUBJECT_FIELDS[subject]) expect(fields[name].privacy).toBe('id');
  if ('source' in fields) expect(['source', 'item']).toContain(subject);
  for (const [name, { privacy, schema }] of Object.entries(fields)) {
    expect(['type', 'position', 'at']).not.toContain(name);
    expect(['plain', 'id', 'name', 'text', 'secret', 'size', 'time']).toContain(privacy);
    if (privacy === 'plain') expect(isClosed(z.toJSONSchema(schema)), name).toBe(true);
  }
});
