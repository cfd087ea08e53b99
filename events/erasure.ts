// Appending one of the `…Erased` events removes every earlier row about its subject, in the same transaction.
import { event } from './define.ts';
import { count, id, nullable, oneOf } from './fields.ts';

export const erasureEvents = {
  SourceErased: event(1, 'source', {
    source: id,
    cause: oneOf('deleted-here', 'deleted-elsewhere'),
    /** Replies that were erased before they could be sent, so that the journalist can be told. */
    unsentReplies: count,
  }),
  /**
   * The server frees a deleted reply's uuid for reuse, so the counter is part of what identifies the item.
   * A `discarded` draft or composition was never deleted from the server.
   */
  ItemErased: event(1, 'source', {
    source: id,
    item: id,
    counter: nullable(count),
    cause: oneOf('deleted-here', 'deleted-elsewhere', 'discarded'),
  }),
  JournalistErased: event(1, 'journalist', { journalist: id }),
  /** The server spoke of something already erased. What it said is dropped. */
  LateAnswerDropped: event(1, 'source', {
    source: id,
    item: nullable(id),
    about: oneOf('listing', 'download', 'action'),
  }),
  /** So many old rows went because later ones had superseded them. */
  RetentionApplied: event(1, 'none', { removed: count }),
  NoticesDismissed: event(1, 'none', {}),
};
