// The model in API v2's JSON, at minor version 4.
import { versionOf } from '../../../engine/server/v2/version.ts';
import { sizeOf } from '../model/ciphertext.ts';
import type { Instance, Item, Source } from '../model/instance.ts';
import { dateOf, type JsonRecord, userRecord } from './v1-records.ts';

export function sourceRecord(source: Source): JsonRecord {
  const items = [...source.items];
  return {
    fingerprint: source.key?.fingerprint ?? null,
    has_attachment: items.some(({ kind }) => kind === 'file'),
    is_seen: items.every(({ seenBy }) => seenBy.size > 0),
    is_starred: source.starred,
    journalist_designation: source.designation,
    last_updated: dateOf(source.lastUpdated ?? 0),
    public_key: source.key?.armored ?? null,
    uuid: source.uuid,
  };
}

export const itemRecord = (item: Item): JsonRecord => ({
  interaction_count: item.counter,
  ...(item.kind === 'reply'
    ? { is_deleted_by_source: item.deletedBySource, journalist_uuid: item.author.uuid }
    : { is_read: item.seenBy.size > 0 }),
  kind: item.kind,
  seen_by: [...item.seenBy].map(({ uuid }) => uuid),
  size: sizeOf(item.content),
  source: item.source.uuid,
  uuid: item.uuid,
});

export const itemNamed = (instance: Instance, uuid: string): Item | undefined =>
  instance.submissions.get(uuid) ?? instance.replies.get(uuid);

/** Like the real server, this hashes everything each time. Items follow their source's prefix. */
export function indexOf(instance: Instance, prefixes: readonly string[] = ['']): Record<string, JsonRecord> {
  const versions = <Thing extends { uuid: string }>(
    things: Thing[],
    record: (thing: Thing) => JsonRecord,
  ): JsonRecord => Object.fromEntries(things.map((thing) => [thing.uuid, versionOf(record(thing))]));
  const sources = instance.listedSources().filter(({ uuid }) => prefixes.some((prefix) => uuid.startsWith(prefix)));
  return {
    items: versions(
      sources.flatMap(({ items }) => [...items]),
      itemRecord,
    ),
    journalists: versions([...instance.accounts.all.values()], userRecord),
    sources: versions(sources, sourceRecord),
  };
}
