// A version is the BLAKE2s of canonical JSON: keys in code point order, no spaces, and nothing but printable ASCII.
// Hash a record as it arrived, before any field is dropped, parsed or sorted.
import { createHash } from 'node:crypto';

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

const hasSurrogate = (key: string): boolean => /[\ud800-\udfff]/.test(key);

/** JavaScript sorts by UTF-16 unit, which differs from code point order only where there are surrogates. */
const sortKeys = (keys: string[]): string[] =>
  keys.some(hasSurrogate) ? keys.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))) : keys.sort();

function sortedJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(sortedJson).join()}]`;
  const members = sortKeys(Object.keys(value)).map(
    (key) => `${JSON.stringify(key)}:${sortedJson(value[key as keyof object])}`,
  );
  return `{${members.join()}}`;
}

export const versionOf = (value: unknown): string =>
  createHash('blake2s256')
    .update(sortedJson(value).replace(/[\u007f-\uffff]/g, escapeUnit))
    .digest('hex');
