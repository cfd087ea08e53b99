// An action as API v2's events, and what each event's status means for it.
import { createHash } from 'node:crypto';
import { TipdeskError } from '../../errors.ts';
import type { Outcome, Outgoing } from '../api.ts';
import { sourceGone, uuidTaken } from '../attempt.ts';
import { badAnswer, statusError } from '../http.ts';
import { type Data, isRejection, recordIn } from './records.ts';

export interface Try {
  readonly action: Outgoing;
  readonly outcome: Outcome;
  /** For a source's deletion: its version now, or null if the index no longer has it. */
  version: string | null;
}

export interface ServerEvent {
  readonly of: Try;
  /** The one item that it deletes. */
  readonly item: string | null;
  /** The server has refused its usual id as used, and its effect is not there. */
  fresh: boolean;
}

/** Every event must carry a version, and only a source's deletion is compared with it. */
const ANY_VERSION = '0'.repeat(64);

const RANKS: Readonly<Record<Outgoing['kind'], bigint>> = {
  'delete-source': 0n,
  'delete-items': 0n,
  reply: 1n,
  star: 2n,
  seen: 2n,
};

/**
 * The same at each try, so the server runs it once. A batch runs in the order of its ids, so the 63 bits are the
 * priority, 21 of the journal position, and 40 that come from the action's random uuid and that no other device has.
 */
function eventId({ of: { action }, item, fresh }: ServerEvent): string {
  const hash = createHash('sha256')
    .update(`${action.id} ${item} ${fresh ? action.tries : ''}`)
    .digest();
  return String(
    (RANKS[action.kind] << 61n) | (BigInt(action.position % 2 ** 21) << 40n) | BigInt(hash.readUIntBE(0, 5)),
  );
}

export function eventsOf(of: Try): ServerEvent[] {
  const items = of.action.kind === 'delete-items' ? of.action.items.map(({ uuid }) => uuid) : [null];
  return items.map((item) => ({ of, item, fresh: false }));
}

export function eventJson(event: ServerEvent): object {
  const { action, version } = event.of;
  const base = { id: eventId(event), target: { source_uuid: action.source, version: version ?? ANY_VERSION } };
  switch (action.kind) {
    case 'reply':
      return { ...base, type: 'reply_sent', data: { uuid: action.id, reply: action.armored } };
    case 'star':
      return { ...base, type: action.starred ? 'source_starred' : 'source_unstarred' };
    case 'seen':
      return { ...base, type: 'source_conversation_seen', data: { upper_bound: action.upTo } };
    case 'delete-source':
      return { ...base, type: 'source_deleted' };
    // Not a truncation, whose bound could cover an item that has not been synced.
    case 'delete-items':
      return { ...base, type: 'item_deleted', target: { item_uuid: event.item, version: ANY_VERSION } };
  }
}

/** The records that show the events' effects. The server reads them after the events have run. */
export function readsFor(events: readonly ServerEvent[]): { sources: string[]; items: string[] } {
  const reads = { sources: [] as string[], items: [] as string[] };
  for (const { of, item } of events) {
    if (of.action.kind === 'reply') reads.items.push(of.action.id);
    else if (of.action.tries === 0) continue;
    else if (of.action.kind === 'star') reads.sources.push(of.action.source);
    else if (item !== null) reads.items.push(item);
  }
  return reads;
}

/** Notes the reply's counter if the server has it. */
export function findReply({ action, outcome }: Try, data: Data): boolean {
  const record = recordIn(data, 'items', action.id);
  if (record === null) return false;
  if (isRejection(record)) throw badAnswer('a malformed reply record');
  if (record.source !== action.source || record.kind !== 'reply') throw uuidTaken();
  outcome.counter = record.counter;
  return true;
}

function hasEffect({ of, item }: ServerEvent, data: Data): boolean {
  const { action } = of;
  if (action.tries === 0 || action.kind === 'seen') return false;
  if (item !== null) return recordIn(data, 'items', item) === null;
  if (action.kind !== 'star') return action.kind === 'delete-source' && of.version === null;
  const record = recordIn(data, 'sources', action.source);
  return record !== null && !isRejection(record) && record.starred === action.starred;
}

/** Whether the event is done or must be sent again. Throws if it has failed. */
export function interpret(event: ServerEvent, data: Data): 'done' | 'again' {
  const { action, outcome } = event.of;
  const result = data.events?.[eventId(event)];
  const status: unknown = Array.isArray(result) ? result[0] : undefined;
  const doubted = outcome.doubt;
  outcome.doubt = true;
  if (action.kind === 'reply' && findReply(event.of, data)) return 'done';
  if (typeof status !== 'number' || (status === 200 && action.kind === 'reply'))
    throw badAnswer('no result for an event');
  // Even a handler that failed part-way has ended, and the read that followed it found no reply.
  outcome.doubt = doubted;
  if (status >= 500 && status !== 501) throw statusError({ status, headers: {} });

  const gone = status === 404 || status === 410;
  if (gone && (action.kind === 'reply' || action.kind === 'star')) throw sourceGone();
  if (status === 200 || gone || (status === 208 && hasEffect(event, data))) return 'done';
  if (status === 208) {
    // The id's first run may have failed or died. A reply's uuid keeps a second run from doubling it.
    event.fresh = true;
    return 'again';
  }
  if (status === 409 && action.kind === 'reply') throw uuidTaken();
  // Out of the index and still in conflict: the server is already deleting it.
  if (status === 409 && action.kind === 'delete-source') return event.of.version === null ? 'done' : 'again';
  throw new TipdeskError('refused', `The server refused this action (status ${status}).`, status);
}
