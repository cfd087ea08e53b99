// What a whole round proves by leaving something out. Erasure cannot be undone, so only what was known to be on the
// server before the round left can be proved gone by it.
import type { Event } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { overlayOf } from '../../projections/rules/overlay.ts';
import { accounts } from '../../projections/state/accounts.ts';
import { actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';
import type { Config } from '../profile/config.ts';
import type { Absence } from '../server/api.ts';
import { eraseItem, eraseSource } from './erasures.ts';

export interface Round {
  readonly askedAt: number;
  readonly absent: Absence;
  /** The uuids of records that could not be read, so that what is known of them may be out of date. */
  readonly unreadable: ReadonlySet<string | null>;
  readonly remoteDeletion: Config['remoteDeletion'];
}

function sourceGone(read: Read, source: string, { askedAt, remoteDeletion }: Round): Event[] {
  const { deleted, deletedItems } = overlayOf(read, source);
  const keep = read.source(records, source).archived || remoteDeletion === 'ask';
  if (deleted || !keep) return [eraseSource(read, source, 'deleted-elsewhere')];
  const unwanted = [...deletedItems].map((item) => eraseItem(read, source, item, 'deleted-elsewhere'));
  return [...unwanted, { type: 'SourceUnlisted', source, askedAt }];
}

function itemsGone(read: Read, source: string, { askedAt, absent }: Round): Event[] {
  const { items, archived, unlistedItems } = read.source(records, source);
  const gone: string[] = [];
  for (const item of items.keys()) if (absent.item(source, item)) gone.push(item);
  for (const [item, { storedAt }] of read.source(actions, source).sent) {
    if (!items.has(item) && storedAt <= askedAt && absent.item(source, item)) gone.push(item);
  }
  return gone.flatMap((item): Event[] => {
    if (unlistedItems?.has(item)) return [];
    const keep = archived && !overlayOf(read, source).deletedItems.has(item);
    return [
      keep ? { type: 'ItemUnlisted', source, item, askedAt } : eraseItem(read, source, item, 'deleted-elsewhere'),
    ];
  });
}

/** Accepted stars and seen marks stay laid over the server's records until a round that left later has read those. */
function recheck(read: Read, source: string, { askedAt, unreadable }: Round): Event[] {
  const waiting = [...read.source(actions, source).open.values()].filter(
    ({ acceptedAt }) => acceptedAt !== null && acceptedAt <= askedAt,
  );
  if (waiting.length === 0) return [];
  const subjects = [null, source, ...waiting.flatMap((action) => ('items' in action ? [...action.items] : []))];
  return subjects.some((uuid) => unreadable.has(uuid)) ? [] : [{ type: 'SourceRechecked', source, askedAt }];
}

export function absencesIn(round: Round, read: Read): Event[] {
  const events: Event[] = [];
  for (const journalist of read.state(accounts).keys()) {
    if (round.absent.journalist(journalist)) events.push({ type: 'JournalistErased', journalist });
  }
  for (const source of read.sourceIds()) {
    const { record, unlisted } = read.source(records, source);
    if (!record || unlisted) continue;
    if (round.absent.source(source)) events.push(...sourceGone(read, source, round));
    else events.push(...itemsGone(read, source, round), ...recheck(read, source, round));
  }
  return events;
}
