// Reading and subscribing to views, for one client.
import * as z from 'zod';
import type { View } from '../../projections/define.ts';
import { ProjectionFailed } from '../../projections/runtime/folds.ts';
import type { Store } from '../../projections/runtime/store.ts';
import { validate } from '../commands/command.ts';
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import type { ChannelMethods } from './api.ts';
import { Subscription, snapshotOf } from './subscription.ts';

const window = z.strictObject({ offset: z.int().nonnegative(), limit: z.int().nonnegative() });
const viewRequest = z.strictObject({ view: z.string(), params: z.unknown().optional(), window: window.optional() });
const reference = z.strictObject({ subscription: z.int() });

/** What is served of a store, so that a replay can stand in for one. Nothing settles a replay's pending views. */
export type Viewed = Pick<Store, 'views' | 'view' | 'observe'> & Partial<Pick<Store, 'settled'>>;

export function findView(store: Viewed, name: string, params: unknown): View {
  const view = store.views.get(name);
  if (!view)
    throw new TipdeskError('invalid', `There is no view "${name}". There are: ${[...store.views.keys()].join(', ')}.`);
  validate(view.params, params, `parameters for the view "${name}"`);
  return view as View;
}

async function reportingFailure<Value>(work: () => Value): Promise<Awaited<Value>> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ProjectionFailed ? new TipdeskError('projection-failed', error.message) : error;
  }
}

/** The methods, and a way to end all of the client's subscriptions. */
export function viewMethods(store: Viewed): [Omit<ChannelMethods, 'hello'>, () => void] {
  const subscriptions = new Map<number, Subscription>();
  let lastId = 0;
  const methods: Omit<ChannelMethods, 'hello'> = {
    read: (input) =>
      reportingFailure(async () => {
        const request = validate(viewRequest, input, 'argument');
        const view = findView(store, request.view, request.params);
        const value = store.settled ? await store.settled(view, request.params) : store.view(view, request.params);
        return snapshotOf(value, view.key, request.window);
      }),
    subscribe: (input) =>
      reportingFailure(() => {
        const request = validate(viewRequest, input, 'argument');
        if (subscriptions.size >= limits.subscriptionsPerClient) {
          throw new TipdeskError(
            'too-large',
            `A client may have ${limits.subscriptionsPerClient} subscriptions. End some first.`,
          );
        }
        const view = findView(store, request.view, request.params);
        const subscription = new Subscription(store.observe(view, request.params), view.key, request.window);
        subscriptions.set(++lastId, subscription);
        return { subscription: lastId, ...subscription.snapshot };
      }),
    next: (input) =>
      reportingFailure(() => subscriptions.get(validate(reference, input, 'argument').subscription)?.next() ?? null),
    async setWindow(input) {
      const request = validate(reference.extend({ window: window.nullable() }), input, 'argument');
      subscriptions.get(request.subscription)?.setWindow(request.window);
    },
    async unsubscribe(input) {
      const { subscription } = validate(reference, input, 'argument');
      subscriptions.get(subscription)?.end();
      subscriptions.delete(subscription);
    },
  };
  const endAll = (): void => {
    for (const subscription of subscriptions.values()) subscription.end();
    subscriptions.clear();
  };
  return [methods, endAll];
}
