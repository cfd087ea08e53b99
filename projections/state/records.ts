// What the server has said of one source, and what of it is gone.
import type { Entry } from '../../events/index.ts';
import { defineSourceState, type SourceState } from '../define.ts';

export type ItemRecord = Entry<'ItemListed'>;
export type ItemKind = ItemRecord['kind'];

export interface Records {
  record: Entry<'SourceListed'> | null;
  key: Entry<'SourceKeyListed'> | null;
  items: Map<string, ItemRecord>;
  archived: boolean;
  /** The server has deleted the source, and this is the only copy. */
  unlisted: boolean;
  /** Items of an archived source that the server has deleted. */
  unlistedItems: Set<string> | null;
  erased: Entry<'SourceErased'> | null;
  /** Items whose deletion is final, by the counter they had. */
  tombstones: Map<string, number | null> | null;
  /** What a listing has named after its erasure: item uuids, and null for the source itself. */
  listedLate: Set<string | null> | null;
}

export const records: SourceState<Records> = defineSourceState<Records>({
  name: 'records',
  initial: () => ({
    record: null,
    key: null,
    items: new Map(),
    archived: false,
    unlisted: false,
    unlistedItems: null,
    erased: null,
    tombstones: null,
    listedLate: null,
  }),
  on: {
    SourceListed(state, event) {
      state.record = event;
    },
    SourceKeyListed(state, event) {
      state.key = event;
    },
    ItemListed(state, event) {
      state.items.set(event.item, event);
    },
    SourceUnlisted(state) {
      state.unlisted = true;
    },
    ItemUnlisted(state, { item }) {
      state.unlistedItems = (state.unlistedItems ?? new Set()).add(item);
    },
    SourceArchived(state) {
      state.archived = true;
    },
    SourceUnarchived(state) {
      state.archived = false;
    },
    SourceErased(state, event) {
      state.erased = event;
    },
    ItemErased(state, { item, counter, cause }) {
      state.items.delete(item);
      state.unlistedItems?.delete(item);
      if (cause !== 'discarded') state.tombstones = (state.tombstones ?? new Map()).set(item, counter);
    },
    LateAnswerDropped(state, { item, about }) {
      if (about === 'listing') state.listedLate = (state.listedLate ?? new Set()).add(item);
    },
  },
});

/** Whether a listed item is one that was erased. The same uuid under a later counter is a new reply. */
export function isErasedItem({ tombstones }: Readonly<Records>, item: string, counter: number): boolean {
  const erasedCounter = tombstones?.get(item);
  return erasedCounter !== undefined && (erasedCounter === null || counter <= erasedCounter);
}
