// What to ask of the server for one action, given all that is known now.
import type { Read } from '../../projections/define.ts';
import { type Action, actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';
import { session } from '../../projections/state/session.ts';
import type { Outgoing, Target } from '../server/api.ts';

/** Those of `uuids` that the server may have. The rest exist only here: compositions, and drafts never tried. */
export function targetsOf(read: Read, source: string, uuids: Iterable<string>): Target[] {
  const { items } = read.source(records, source);
  const { open, sent } = read.source(actions, source);
  return [...uuids].flatMap((uuid): Target[] => {
    const kind = items.get(uuid)?.kind ?? (sent.has(uuid) || open.get(uuid)?.tries ? 'reply' : null);
    return kind ? [{ uuid, kind }] : [];
  });
}

function takenCounters(read: Read, source: string): Set<number | null> {
  const { items, tombstones } = read.source(records, source);
  const held = [...items.values(), ...read.source(actions, source).sent.values()];
  return new Set([...held.map(({ counter }) => counter), ...(tombstones?.values() ?? [])]);
}

/** `armored` is the ciphertext, if the action is a reply. */
export function requestFor(read: Read, source: string, action: Action, armored: string): Outgoing {
  const base = { id: action.id, source, position: action.position, tries: action.tries };
  const { items } = read.source(records, source);
  switch (action.kind) {
    case 'reply': {
      const doubt = action.doubt || action.state === 'sending';
      const taken = takenCounters(read, source);
      const accountedFor = (counter: number): boolean => counter <= action.issued || taken.has(counter);
      return { ...base, kind: 'reply', armored, askFirst: action.tries > 0, accountedFor: doubt ? accountedFor : null };
    }
    case 'star':
    case 'unstar':
      return { ...base, kind: 'star', starred: action.kind === 'star' };
    case 'seen': {
      const { syncedAsOf } = read.state(session);
      const marked = [...action.items].map((uuid) => items.get(uuid));
      const synced = marked.every((item) => item !== undefined && item.askedAt <= syncedAsOf);
      const upTo = synced ? marked.reduce((most, item) => Math.max(most, item?.counter ?? 0), 0) : null;
      return { ...base, kind: 'seen', items: targetsOf(read, source, action.items), upTo };
    }
    case 'delete-items':
    case 'delete-conversation':
      return { ...base, kind: 'delete-items', items: targetsOf(read, source, action.items) };
    case 'delete-source': {
      const had = (uuid: string): boolean =>
        action.had.has(uuid) || read.source(records, source).tombstones?.has(uuid) === true;
      return { ...base, kind: 'delete-source', had };
    }
  }
}
