// API v2's records, and the one request that reads them and carries events.
import * as z from 'zod';
import type { Rejection } from '../../../projections/state/rejections.ts';
import { limits } from '../../limits.ts';
import type { Answer } from '../../transport/transport.ts';
import type { ListedItem, ListedJournalist, ListedSource } from '../api.ts';
import { badAnswer, type Http, jsonOf } from '../http.ts';
import { V2 } from '../paths.ts';
import { date, fingerprint, journalistRecord, personName, publicKey, rejection, seenBy, uuid } from '../values.ts';
import { versionOf } from './version.ts';

export interface Records {
  journalists: ListedJournalist;
  sources: ListedSource;
  items: ListedItem;
}

export type Table = keyof Records;
export const TABLES = ['journalists', 'sources', 'items'] as const;

const source = z
  .object({
    uuid,
    journalist_designation: personName.min(1),
    is_starred: z.boolean(),
    last_updated: date,
    public_key: publicKey,
    fingerprint,
  })
  .transform(
    (record): ListedSource => ({
      source: record.uuid,
      designation: record.journalist_designation,
      starred: record.is_starred,
      lastUpdated: record.last_updated,
      issued: null,
      publicKey: record.public_key,
      fingerprint: record.fingerprint,
      digest: null,
    }),
  );

const item = z
  .object({
    uuid,
    source: uuid,
    kind: z.enum(['message', 'file', 'reply']),
    interaction_count: z.int().nonnegative(),
    size: z.int().nonnegative(),
    seen_by: seenBy,
    is_read: z.boolean().nullish(),
    journalist_uuid: uuid.nullish(),
    is_deleted_by_source: z.boolean().nullish(),
  })
  .transform(
    (record): ListedItem => ({
      source: record.source,
      item: record.uuid,
      kind: record.kind,
      counter: record.interaction_count,
      size: record.size,
      read: record.kind === 'reply' || record.is_read === true || record.seen_by.length > 0,
      seenBy: record.seen_by.toSorted(),
      author: record.kind === 'reply' ? (record.journalist_uuid ?? null) : null,
      deletedBySource: record.is_deleted_by_source ?? false,
      digest: null,
    }),
  );

const SCHEMAS: { [T in Table]: [Rejection['kind'], z.ZodType<Records[T]>] } = {
  journalists: ['journalist', journalistRecord],
  sources: ['source', source],
  items: ['item', item],
};

export type Data = { readonly [Name in Table | 'events']?: Readonly<Record<string, unknown>> };
export type DataRequest = { readonly [T in Table]?: readonly string[] } & { readonly events?: readonly object[] };

export const isObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const postData = (http: Http, json: DataRequest, signal?: AbortSignal): Promise<Answer> =>
  http.send('POST', `${V2}/data`, { json, signal, maxBytes: limits.listingBytes });

export function dataOf(answer: Answer): Data {
  const data = jsonOf(answer);
  if (isObject(data) && isObject(data.items) && isObject(data.sources)) return data;
  throw badAnswer('JSON that is not a batch of records', answer.status);
}

/** The record with its version, or why it is rejected, or null if the server does not have it. */
export function recordIn<T extends Table>(data: Data, table: T, id: string): Records[T] | Rejection | null {
  const raw = data[table] && Object.hasOwn(data[table], id) ? data[table][id] : null;
  if (raw === null) return null;
  const [kind, schema] = SCHEMAS[table];
  const parsed = schema.safeParse(raw);
  const record = uuid.safeParse(id).data ?? null;
  if (!parsed.success) return rejection(kind, record, parsed.error);
  if ((raw as { uuid: string }).uuid !== id) return { kind, record, reason: 'malformed: uuid' };
  return { ...parsed.data, digest: versionOf(raw) };
}

export const isRejection = (record: object): record is Rejection => 'reason' in record;
