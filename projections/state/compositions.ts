import type { Entry } from '../../events/index.ts';
import { defineSourceState, type SourceState } from '../define.ts';

export type Composition = Entry<'CompositionSaved'>;

/** Text still being typed to one source, by the uuid that its reply will have. */
export const compositions: SourceState<Map<string, Composition>> = defineSourceState<Map<string, Composition>>({
  name: 'compositions',
  initial: () => new Map(),
  on: {
    CompositionSaved: (state, event) => state.set(event.item, event),
    ReplyQueued: (state, { item }) => state.delete(item),
    ItemErased: (state, { item }) => state.delete(item),
  },
});
