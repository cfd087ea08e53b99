// What one event can break. Each rule is given the event and the projections as they stood just before it.
// The numbers are those of the simulator's invariants, which runs these rules on its own journals too.
import type { Entry } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { accounts } from '../../projections/state/accounts.ts';
import { actions, isStar } from '../../projections/state/actions.ts';
import { isErasedItem, records } from '../../projections/state/records.ts';
import { account } from '../../projections/state/session.ts';

export interface Finding {
  readonly kind: string;
  /** Its first event. */
  readonly position: number;
  readonly source: string | null;
  /** The item or action, or else the source: what to give to `journal explain`. */
  readonly id: string | null;
  readonly message: string;
}

/** Returns what is wrong, and may move it from the event at hand to an earlier one. */
type Rule = (entry: Entry, read: Read) => readonly (Pick<Finding, 'kind' | 'message'> & Partial<Finding>)[];

/** 2: an action goes out under its owner's sign-in. */
const ownerSends: Rule = (entry, read) => {
  if (entry.type !== 'ActionAttempted') return [];
  const owner = read.source(actions, entry.source).open.get(entry.action)?.owner;
  const { journalist } = read.state(account);
  if (owner === undefined || journalist === null || owner === journalist) return [];
  return [{ kind: 'wrong-sender', id: entry.action, message: `An action of ${owner} was sent by ${journalist}.` }];
};

/** 2: a reply is stored once, so the server has one story to tell of it. */
const storedOnce: Rule = (entry, read) => {
  if (entry.type !== 'ItemListed') return [];
  const sent = read.source(actions, entry.source).sent.get(entry.item);
  if (!sent) return [];
  const author = entry.author === null ? undefined : read.state(accounts).get(entry.author);
  const another = author && !author.placeholder && author.journalist !== sent.owner;
  if (entry.kind === 'reply' && entry.counter === sent.counter && !another) return [];
  const message =
    `The server stored this reply of ${sent.owner} with counter ${sent.counter}, but at event ${entry.position} ` +
    `lists a ${entry.kind} of ${entry.author ?? 'nobody'} with counter ${entry.counter}.`;
  return [{ kind: 'contradicted-action', position: sent.storedAt, message }];
};

/** 3: what was erased stays erased. */
const staysErased: Rule = (entry, read) => {
  if (!('source' in entry) || entry.type === 'LateAnswerDropped') return [];
  const known = read.source(records, entry.source);
  if (known.erased)
    return [{ kind: 'revived', id: entry.source, message: 'An erased source has entered the journal again.' }];
  const revived = entry.type === 'ItemListed' && isErasedItem(known, entry.item, entry.counter);
  return revived ? [{ kind: 'revived', message: 'An erased item has entered the journal again.' }] : [];
};

/** 5: a round that left after a star or a seen mark was accepted shows it. */
function marksHold(): Rule {
  /** By source. A later star that was tried may have taken effect, even if it has left the outbox unconfirmed. */
  const lastStarTried = new Map<string, string>();
  return (entry, read) => {
    if (entry.type === 'ActionAttempted') {
      const tried = read.source(actions, entry.source).open.get(entry.action);
      if (tried && isStar(tried)) lastStarTried.set(entry.source, tried.id);
    }
    if (entry.type !== 'SourceRechecked') return [];
    const { record, items, unlistedItems } = read.source(records, entry.source);
    const open = [...read.source(actions, entry.source).open.values()];
    return open.flatMap((action) => {
      const { id, kind, owner, acceptedAt } = action;
      if (acceptedAt === null || acceptedAt > entry.askedAt) return [];
      const unseen = (item: string): boolean =>
        !unlistedItems?.has(item) && items.get(item)?.seenBy.includes(owner) === false;
      const undone =
        action.kind === 'seen'
          ? [...action.items].some(unseen)
          : id === lastStarTried.get(entry.source) && record?.starred !== (kind === 'star');
      if (!undone) return [];
      const excuse = kind === 'seen' ? '' : ' A colleague may have changed the star since.';
      const message = `The server accepted this ${kind} action, but the later round at event ${entry.position} does not show it.${excuse}`;
      return [{ kind: 'contradicted-action', position: acceptedAt, id, message }];
    });
  };
}

const wellFormed: Rule = (entry) =>
  entry.type === 'RecordRejected'
    ? [
        {
          kind: 'rejected-record',
          id: entry.record,
          message: `The server sent a malformed ${entry.kind} record: ${entry.reason}`,
        },
      ]
    : [];

/** The server hands each counter of a source out once. */
function countersDiffer(): Rule {
  const holders = new Map<string, { item: string; position: number }>();
  return (entry) => {
    if (entry.type !== 'ItemListed' && entry.type !== 'ReplyStored') return [];
    const key = `${entry.counter} ${entry.source}`;
    const holder = holders.get(key) ?? entry;
    holders.set(key, holder);
    if (holder.item === entry.item) return [];
    const message = `Counter ${entry.counter} was given to ${holder.item}, and at event ${entry.position} to ${entry.item}.`;
    return [{ kind: 'duplicate-counter', position: holder.position, message }];
  };
}

/** Some rules remember what they have seen, so each pass over a journal takes its own. */
export const newRules = (): Rule[] => [ownerSends, storedOnce, staysErased, marksHold(), wellFormed, countersDiffer()];
