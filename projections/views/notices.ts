import { defineList, defineState, type GlobalState } from '../define.ts';

export interface Notice {
  /** Replies were erased unsent, because their source was deleted on the server. */
  readonly kind: 'replies-unsent';
  readonly source: string;
  readonly count: number;
}

const lostReplies: GlobalState<Map<string, number>> = defineState<Map<string, number>>({
  name: 'lost-replies',
  initial: () => new Map(),
  on: {
    SourceErased(state, { source, unsentReplies }) {
      if (unsentReplies > 0) state.set(source, unsentReplies);
    },
    NoticesDismissed: (state) => state.clear(),
  },
});

export const notices = defineList({
  name: 'notices',
  about: 'What the journalist must be told although its source is erased',
  states: [lostReplies],
  select: (read): readonly Notice[] =>
    [...read.state(lostReplies)].map(([source, count]) => ({ kind: 'replies-unsent', source, count })),
  key: (notice) => notice.source,
});
