// The vocabulary: everything that can happen.
import { actionEvents } from './actions.ts';
import type { Definition } from './define.ts';
import { downloadEvents } from './downloads.ts';
import { erasureEvents } from './erasure.ts';
import { exportEvents } from './exports.ts';
import type { Field } from './fields.ts';
import { listingEvents } from './listings.ts';
import { sessionEvents } from './session.ts';
import { updateEvents } from './updates.ts';

export const catalogue = {
  ...sessionEvents,
  ...listingEvents,
  ...downloadEvents,
  ...actionEvents,
  ...erasureEvents,
  ...exportEvents,
  ...updateEvents,
} satisfies Record<string, Definition>;

type Catalogue = typeof catalogue;
type Values<Fields> = { readonly [Name in keyof Fields]: Fields[Name] extends Field<infer Value> ? Value : never };

export type EventType = keyof Catalogue;
export type FieldsOf<Type extends EventType> = Values<Catalogue[Type]['fields']>;
export type Event<Type extends EventType = EventType> = { [T in Type]: { readonly type: T } & FieldsOf<T> }[Type];

/** An event in the journal. Positions only grow; `at` is the wall clock and never decides an order. */
export type Entry<Type extends EventType = EventType> = Event<Type> & {
  readonly position: number;
  readonly at: number;
};
