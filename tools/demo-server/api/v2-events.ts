// API v2's events: their shapes, their effects, and the memory that makes an id run once.
import * as z from 'zod';
import { versionOf } from '../../../engine/server/v2/version.ts';
import type { Account } from '../model/accounts.ts';
import type { Instance, Item, Source } from '../model/instance.ts';
import { itemNamed, sourceRecord } from './v2-records.ts';

const ID_MEMORY_MS = 24 * 3_600_000;

const id = z.string().regex(/^\d+$/);
const version = z.string().regex(/^[0-9a-f]{64}$/);
const onSource = { id, target: z.strictObject({ source_uuid: z.string(), version }) };
const data = z.null().optional();

export const eventSchema = z.union([
  z.strictObject({
    ...onSource,
    type: z.literal('reply_sent'),
    data: z.strictObject({ uuid: z.guid(), reply: z.string() }),
  }),
  z.strictObject({ ...onSource, type: z.enum(['source_starred', 'source_unstarred', 'source_deleted']), data }),
  z.strictObject({
    ...onSource,
    type: z.enum(['source_conversation_seen', 'source_conversation_truncated']),
    data: z.strictObject({ upper_bound: z.int().nonnegative() }),
  }),
  z.strictObject({
    id,
    type: z.literal('item_deleted'),
    target: z.strictObject({ item_uuid: z.string(), version }),
    data,
  }),
]);

export type ClientEvent = z.output<typeof eventSchema>;

/** The status, and what the answer must describe: as it now is, or as null. */
export type Effect = readonly [status: number, source?: Source | undefined, items?: readonly Item[]];

function apply(instance: Instance, account: Account, event: ClientEvent): Effect {
  if (event.type === 'item_deleted') {
    const item = itemNamed(instance, event.target.item_uuid);
    if (item) instance.deleteItem(item);
    return item ? [200, undefined, [item]] : [410];
  }
  const source = instance.sources.get(event.target.source_uuid);
  if (!source) return [event.type === 'reply_sent' || event.type.endsWith('starred') ? 404 : 410];
  const items = [...source.items];
  switch (event.type) {
    case 'reply_sent': {
      const { uuid, reply: text } = event.data;
      if (!text.startsWith('-----BEGIN PGP MESSAGE-----')) return [400];
      const reply = itemNamed(instance, uuid) ? null : instance.reply(source, account, Buffer.from(text), uuid);
      return reply ? [200, source, [reply]] : [409];
    }
    case 'source_starred':
    case 'source_unstarred':
      instance.setStar(source, event.type === 'source_starred');
      return [200, source];
    case 'source_deleted':
      if (event.target.version !== versionOf(sourceRecord(source))) return [409];
      instance.deleteSource(source);
      return [200, source, items];
    case 'source_conversation_seen':
    case 'source_conversation_truncated': {
      const covered = items.filter(({ counter }) => counter <= event.data.upper_bound);
      if (event.type === 'source_conversation_seen') instance.markSeen(account, covered);
      else for (const item of covered) instance.deleteItem(item);
      return [200, source, covered];
    }
  }
}

export function runEvent(instance: Instance, account: Account, event: ClientEvent): Effect {
  const key = `${account.uuid} ${event.id}`;
  if ((instance.eventIds.get(key) ?? 0) > instance.now()) return [208];
  const effect = apply(instance, account, event);
  if (effect[0] < 400) instance.eventIds.set(key, instance.now() + ID_MEMORY_MS);
  return effect;
}
