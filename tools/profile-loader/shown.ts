import { views } from '../../projections/registry.ts';
import type { Store } from '../../projections/runtime/store.ts';

/** All that a journalist has stored in a profile, as the views give it. */
export const shownIn = (store: Store): object => ({
  journalists: store.view(views.journalists),
  outbox: store.view(views.outbox),
  sources: store.view(views.sources).map(({ uuid: source }) => ({
    ...store.view(views.source, { source }),
    items: store.view(views.conversation, { source }),
  })),
});
