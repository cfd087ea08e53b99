// Values as both versions of the API spell them.
import * as z from 'zod';
import type { Rejection } from '../../projections/state/rejections.ts';
import type { ListedJournalist } from './api.ts';

/** A reply's uuid is whatever its sender spelled: any case, no hyphens, braces, a URN. It is never normalised. */
export const uuid = z.string().regex(/^[\w{}:-]{1,80}$/);

export const personName = z.string().max(1000);

export const seenBy = z.array(uuid).max(10_000);

const optionalText = (maxChars: number): z.ZodType<string | null> =>
  z
    .string()
    .max(maxChars)
    .nullish()
    .transform((text) => text || null);

export const publicKey = optionalText(100_000);
export const fingerprint = optionalText(100);

export const journalistRecord = z
  .object({ uuid, username: personName, first_name: personName.nullish(), last_name: personName.nullish() })
  .transform(
    (record): ListedJournalist => ({
      journalist: record.uuid,
      username: record.username,
      placeholder: record.username === 'deleted',
      firstName: record.first_name ?? null,
      lastName: record.last_name ?? null,
      digest: null,
    }),
  );

const DATE = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)?([+-]\d\d:\d\d)?Z?$/;

/** Milliseconds, with the server's microseconds as a fraction. A date without a zone is UTC. */
export const date = z.string().transform((text, context) => {
  const [, day, time, fraction, zone] = DATE.exec(text) ?? [];
  const ms = Date.parse(`${day}T${time}${zone ?? 'Z'}`) + Math.trunc(Number(fraction ?? 0) * 1e6 + 0.01) / 1000;
  if (day === undefined || Number.isNaN(ms)) context.addIssue('not a date');
  return ms;
});

/** Names the faulty fields without quoting them. */
export function rejection(kind: Rejection['kind'], record: string | null, error: z.ZodError): Rejection {
  const fields = [...new Set(error.issues.map(({ path }) => String(path[0] ?? 'the record')))];
  return { kind, record, reason: `malformed: ${fields.join(', ')}` };
}
