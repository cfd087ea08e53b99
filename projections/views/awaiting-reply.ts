import { defineSourceList, itemsOf, sources } from '../api.ts';

export const awaitingReply = defineSourceList({
  name: 'awaiting-reply',
  about: 'The sources whose last item is theirs',
  // The source list's filters, order and rows, so that any frontend can show this in its place.
  params: sources.params,
  key: sources.key,
  compare: sources.compare,
  rows(read, source, params) {
    // A draft is an answer, unless it has failed.
    const last = itemsOf(read, source).findLast(({ state }) => state !== 'send-failed');
    return last && last.kind !== 'reply' ? sources.rows(read, source, params) : [];
  },
});
