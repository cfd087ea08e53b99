// API v1's records. Each is validated by itself, so a bad one costs only itself.
import * as z from 'zod';
import type { Rejection } from '../../../projections/state/rejections.ts';
import type { ListedItem, ListedJournalist, ListedSource } from '../api.ts';
import { badAnswer } from '../http.ts';
import { date, fingerprint, journalistRecord, personName, publicKey, rejection, seenBy, uuid } from '../values.ts';

/** The number before the first hyphen is the only statement of an item's place. */
export const fileCounter = z
  .string()
  .regex(/^\d{1,15}-/)
  .transform((filename) => Number.parseInt(filename, 10));

const lastSegment = z
  .string()
  .transform((url) => url.slice(url.lastIndexOf('/') + 1))
  .pipe(uuid);

export const source = z
  .object({
    uuid,
    journalist_designation: personName.min(1),
    is_starred: z.boolean(),
    last_updated: date,
    interaction_count: z.int().nonnegative(),
    key: z.object({ public: publicKey, fingerprint }).nullish(),
  })
  .transform(
    (record): ListedSource => ({
      source: record.uuid,
      designation: record.journalist_designation,
      starred: record.is_starred,
      lastUpdated: record.last_updated,
      issued: record.interaction_count,
      publicKey: record.key?.public ?? null,
      fingerprint: record.key?.fingerprint ?? null,
      digest: null,
    }),
  );

const item = { uuid, source_url: lastSegment, filename: fileCounter, size: z.int().nonnegative(), seen_by: seenBy };

const submission = z.object({ ...item, is_message: z.boolean(), is_read: z.boolean() }).transform(
  (record): ListedItem => ({
    source: record.source_url,
    item: record.uuid,
    kind: record.is_message ? 'message' : 'file',
    counter: record.filename,
    size: record.size,
    read: record.is_read || record.seen_by.length > 0,
    seenBy: record.seen_by.sort(),
    author: null,
    deletedBySource: false,
    digest: null,
  }),
);

export const reply = z
  .object({ ...item, journalist_uuid: uuid.nullish(), is_deleted_by_source: z.boolean() })
  .transform(
    (record): ListedItem => ({
      source: record.source_url,
      item: record.uuid,
      kind: 'reply',
      counter: record.filename,
      size: record.size,
      read: true,
      seenBy: record.seen_by.sort(),
      author: record.journalist_uuid ?? null,
      deletedBySource: record.is_deleted_by_source,
      digest: null,
    }),
  );

export interface Collection<Record> {
  /** Both the last segment of its path and the key of its list. */
  readonly name: string;
  readonly kind: Rejection['kind'];
  readonly schema: z.ZodType<Record>;
}

export const users: Collection<ListedJournalist> = { name: 'users', kind: 'journalist', schema: journalistRecord };
export const sources: Collection<ListedSource> = { name: 'sources', kind: 'source', schema: source };
export const submissions: Collection<ListedItem> = { name: 'submissions', kind: 'item', schema: submission };
export const replies: Collection<ListedItem> = { name: 'replies', kind: 'item', schema: reply };

export interface Parsed<Record> {
  readonly records: Record[];
  readonly rejected: Rejection[];
}

const identified = z.object({ uuid });

export function parseCollection<Record>({ name, kind, schema }: Collection<Record>, body: unknown): Parsed<Record> {
  const list = (body as { [name: string]: unknown } | null)?.[name];
  if (!Array.isArray(list)) throw badAnswer(`JSON without the list of ${name}`);
  const parsed: Parsed<Record> = { records: [], rejected: [] };
  for (const value of list) {
    const result = schema.safeParse(value);
    if (result.success) parsed.records.push(result.data);
    else parsed.rejected.push(rejection(kind, identified.safeParse(value).data?.uuid ?? null, result.error));
  }
  return parsed;
}
