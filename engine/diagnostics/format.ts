// An exported journal is lines of superjson: a header, then one numbered event a line. The count and the numbers let
// a reader tell that a line is missing, which positions cannot, since erasure leaves gaps in them.
import superjson from 'superjson';
import { time } from '../../events/fields.ts';
import type { Entry } from '../../events/index.ts';
import { fieldsOf, mapLeaves } from './fields.ts';

export const FORMAT = 'tipdesk-journal';
export const FORMAT_VERSION = 1;

/** It says nothing of when, where or by whom the file was made. */
export interface Header {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** The version of Tipdesk that wrote it. */
  readonly tipdesk: string;
  readonly redacted: boolean;
  readonly events: number;
  /** The version of each type of event in the file. */
  readonly types: Readonly<Record<string, number>>;
}

/** What JSON leaves bare, and an editor may take for a line's end or a terminal for a command. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

const lineOf = (value: object): string =>
  `${superjson.stringify(value).replace(UNSAFE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;

export const headerLine = (header: Header): string => lineOf(header);

/** A Date holds no fraction of a millisecond, so such a time stays a number. */
const readable = (ms: unknown): unknown => (Number.isInteger(ms) ? new Date(ms as number) : ms);

/** `n` counts from 1. Only declared fields are written. */
export function eventLine(n: number, entry: Entry): string {
  const fields = fieldsOf(entry).map(([name, { privacy }, value]) => [
    name,
    mapLeaves(value, privacy === time.privacy ? readable : (leaf) => leaf),
  ]);
  const { position, type, at } = entry;
  return lineOf({ n, event: { position, type, ...Object.fromEntries(fields), at: readable(at) } });
}
