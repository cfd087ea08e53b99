// What the server said in a sync round. `askedAt` is the journal position at which the round's first request left.
// `digest` is the server's version of a record, on an API that has versions.
import { event } from './define.ts';
import { count, flag, id, listOf, name, nullable, oneOf, secret, size, text, time } from './fields.ts';
import { problem } from './problems.ts';

const round = { askedAt: count, requests: count, durationMs: count };

export const listingEvents = {
  SyncFinished: event(1, 'none', round),
  SyncFailed: event(1, 'none', { ...round, ...problem }),
  JournalistListed: event(1, 'journalist', {
    journalist: id,
    username: name,
    firstName: nullable(name),
    lastName: nullable(name),
    /** The account to which the server credits what deleted accounts did. */
    placeholder: flag,
    digest: nullable(secret),
  }),
  SourceListed: event(1, 'source', {
    source: id,
    designation: name,
    starred: flag,
    lastUpdated: time,
    /** The highest file counter handed out, where the API tells it. */
    issued: nullable(count),
    digest: nullable(secret),
    askedAt: count,
  }),
  /** Apart from the record because it is large and rarely changes. */
  SourceKeyListed: event(1, 'source', { source: id, publicKey: nullable(secret), fingerprint: nullable(secret) }),
  ItemListed: event(1, 'item', {
    source: id,
    item: id,
    kind: oneOf('message', 'file', 'reply'),
    counter: count,
    size,
    read: flag,
    seenBy: listOf(id),
    author: nullable(id),
    deletedBySource: flag,
    digest: nullable(secret),
    askedAt: count,
  }),
  /** A whole round covered this source. Written only when an action waits for that, even if no record changed. */
  SourceRechecked: event(1, 'source', { source: id, askedAt: count }),
  /** The server no longer lists it, and it is kept because it is archived or the journalist wants to be asked. */
  SourceUnlisted: event(1, 'source', { source: id, askedAt: count }),
  ItemUnlisted: event(1, 'item', { source: id, item: id, askedAt: count }),
  /** `reason` names the faulty fields and never quotes them, so this row holds nothing that would need erasing. */
  RecordRejected: event(1, 'none', { kind: oneOf('journalist', 'source', 'item'), record: nullable(id), reason: text }),
};
