// What the journalist did, and what came of it. A reply's action id is also its item's uuid.
import { event } from './define.ts';
import { count, flag, id, listOf, nullable, text, time } from './fields.ts';
import { problem } from './problems.ts';

const queued = { source: id, action: id, owner: id };
/** `item` is set for a reply, so that the whole story of a reply is erased with it. */
const action = { source: id, item: nullable(id), action: id };

export const actionEvents = {
  /** `anchor` is the counter of the last item before it; `issued` the highest counter known to be taken. */
  ReplyQueued: event(1, 'item', { source: id, item: id, owner: id, text, anchor: count, issued: count }),
  StarQueued: event(1, 'source', { ...queued, starred: flag }),
  SeenQueued: event(1, 'source', { ...queued, items: listOf(id) }),
  /** The server has deleted these items, so the mark stays on this computer. */
  KeptItemsSeen: event(1, 'source', { source: id, owner: id, items: listOf(id) }),
  ItemDeletionQueued: event(1, 'source', { ...queued, items: listOf(id), conversation: flag, heldUntil: time }),
  /** `had` are the submissions that the journalist had. Any other one stops the deletion. */
  SourceDeletionQueued: event(1, 'source', { ...queued, had: listOf(id), heldUntil: time }),
  /** Durable before the request leaves, so that a crash cannot hide that it may have arrived. */
  ActionAttempted: event(1, 'item', action),
  /** With `doubt`, the server may have acted all the same. Without `retryAt`, only the journalist tries again. */
  ActionFailed: event(1, 'item', { ...action, ...problem, doubt: flag, retryAt: nullable(time) }),
  /** A star or seen mark was accepted. An accepted deletion is told by its erasure. */
  ActionAccepted: event(1, 'source', { source: id, action: id }),
  ReplyStored: event(1, 'item', { source: id, item: id, counter: count }),
  ActionRetried: event(1, 'item', action),
  ActionCancelled: event(1, 'source', { source: id, action: id }),
  /** `item` is the uuid that the reply will have, so that erasing the reply also erases its earlier wordings. */
  CompositionSaved: event(1, 'item', { source: id, item: id, owner: id, text }),
  SourceArchived: event(1, 'source', { source: id }),
  SourceUnarchived: event(1, 'source', { source: id }),
};
