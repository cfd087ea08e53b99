// Given events, then a view: a projection's test needs no database, mock or timer.
import type { Entry, Event } from '../../events/index.ts';
import type { Projection, View } from '../define.ts';
import { builtInProjections } from '../registry.ts';
import { Store } from '../runtime/store.ts';

/** Builders give one event or several. */
export type Events = readonly (Event | readonly Event[])[];

export interface Story {
  readonly store: Store;
  /** Applies more events, as one transaction. */
  and(...events: Events): Story;
  view<Value, Input>(view: View<Value, Input>, params?: Input): Value;
}

/** Gives events their positions from `first` on, a second apart. */
export const asEntries = (events: Events, first = 1): Entry[] =>
  events.flat().map((event, i) => ({ at: (first + i) * 1000, ...event, position: first + i }));

export const storeWith = (projection: Projection): Store =>
  new Store([...builtInProjections.filter(({ name }) => name !== projection.name), projection]);

/** The view that you then ask for need not be registered. */
export function given(...events: Events): Story {
  const store = new Store(builtInProjections);
  const history: Entry[] = [];
  const story: Story = {
    store,
    and(...more) {
      const entries = asEntries(more, store.position + 1);
      history.push(...entries);
      store.apply(entries);
      return story;
    },
    view(view, params) {
      if (store.views.get(view.name) === view) return store.view(view, params);
      const own = storeWith(view);
      own.apply(history);
      return own.view(view, params);
    },
  };
  return story.and(...events);
}
