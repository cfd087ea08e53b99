// Given events, then a view: for testing projections without a database, a mock or a timer.
import { builtInProjections } from '../../projections/registry.ts';
import { Store } from '../../projections/runtime/store.ts';

/** A store that has seen these events. `and` applies more of them, as one transaction. */
export function given(...events) {
  const store = new Store(builtInProjections);
  const and = (...more) => {
    const first = store.position + 1;
    store.apply(more.flat().map((event, i) => ({ at: (first + i) * 1000, ...event, position: first + i })));
    return story;
  };
  const story = { store, and, view: (view, params) => store.view(view, params) };
  return and(...events);
}

export const sourceListed = (source, fields = {}) => ({
  type: 'SourceListed',
  source,
  designation: `source ${source}`,
  starred: false,
  lastUpdated: 0,
  issued: null,
  digest: null,
  askedAt: 0,
  ...fields,
});

export const itemListed = (source, item, fields = {}) => ({
  type: 'ItemListed',
  source,
  item,
  kind: 'message',
  counter: 1,
  size: 600,
  read: false,
  seenBy: [],
  author: null,
  deletedBySource: false,
  digest: null,
  askedAt: 0,
  ...fields,
});

export const textDecrypted = (source, item, text) => ({
  type: 'TextDecrypted',
  source,
  item,
  text,
  textAsReceived: null,
  innerLayers: 0,
  innerFault: null,
});

/** A message that is listed and decrypted. */
export const message = (source, item, text, fields = {}) => [
  itemListed(source, item, fields),
  textDecrypted(source, item, text),
];

export const sourceErased = (source) => ({
  type: 'SourceErased',
  source,
  cause: 'deleted-elsewhere',
  unsentReplies: 0,
});

export const itemErased = (source, item, counter = null) => ({
  type: 'ItemErased',
  source,
  item,
  counter,
  cause: 'deleted-elsewhere',
});
