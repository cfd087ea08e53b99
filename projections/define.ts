// The projection API. A state folds events; a view selects from states and other views.
// None of them may use I/O, a clock or randomness: a replay must give the same result.
import * as z from 'zod';
import type { Entry, EventType } from '../events/index.ts';

/** One handler for each event that matters. It changes the state in place. */
export type Handlers<State> = { readonly [Type in EventType]?: (state: State, event: Entry<Type>) => void };

interface Fold<State> {
  readonly name: string;
  readonly initial: () => State;
  readonly on: Handlers<State>;
}

export interface GlobalState<State> extends Fold<State> {
  readonly kind: 'state';
}

export interface SourceState<State> extends Fold<State> {
  readonly kind: 'source-state';
}

/** A value that the engine sets and the journal never holds, such as bytes received. A replay sees `initial`. */
export interface Signal<Value> {
  readonly kind: 'signal';
  readonly initial: Value;
}

export interface Failure {
  readonly projection: string;
  /** The event at which it threw, or 0 if it never ran. */
  readonly position: number;
  readonly message: string;
}

/** A view's window on everything else. It is computed again when something that it read has changed. */
export interface Read {
  state<State>(state: GlobalState<State>): Readonly<State>;
  source<State>(state: SourceState<State>, source: string): Readonly<State>;
  /** The uuid of every source that the journal has heard of, erased ones included. */
  sourceIds(): Iterable<string>;
  signal<Value>(signal: Signal<Value>): Value;
  /** Another view's value, with its default parameters. */
  view<Value>(view: View<Value, never>): Value;
  /** The states that have thrown, the views whose last computation did, and what could not be registered. */
  failures(): Failure[];
}

interface Described {
  readonly name: string;
  /** One line for `tipdesk view`. */
  readonly about: string;
  /** The states of its own that it reads. They are registered with it. */
  readonly states?: readonly AnyState[];
}

interface Declared<Params, Input> extends Described {
  readonly params?: z.ZodType<Params, Input>;
}

/** `Input` is what a subscriber passes as parameters. */
export interface View<Value = unknown, Input = unknown> extends Described {
  readonly params: z.ZodType;
  readonly kind: 'view' | 'source-list';
  /** Present on lists, whose subscribers get changes row by row. */
  readonly key?: ((row: never) => string) | undefined;
  /** True of a value that only stands in until the engine, seeing the view observed, has found the real one. */
  readonly pending?: (value: never) => boolean;
  /** Carries the types only. */
  readonly types?: { readonly value: Value; input(input: Input): void };
}

export interface SelectedView<Value, Params, Input> extends View<Value, Input> {
  readonly kind: 'view';
  readonly params: z.ZodType<Params, Input>;
  select(read: Read, params: Params): Value;
}

export interface SourceList<Row, Params, Input> extends View<readonly Row[], Input> {
  readonly kind: 'source-list';
  readonly params: z.ZodType<Params, Input>;
  rows(read: Read, source: string, params: Params): readonly Row[];
  key(row: Row): string;
  compare(a: Row, b: Row, params: Params): number;
}

type NoParams = Record<string, never>;
const noParams = z.strictObject({});

/** A fold over the whole journal. */
export const defineState = <State>(fold: Fold<State>): GlobalState<State> => ({ kind: 'state', ...fold });

/** A fold for each source, over that source's events. Erasing the source starts it afresh. */
export const defineSourceState = <State>(fold: Fold<State>): SourceState<State> => ({ kind: 'source-state', ...fold });

export const defineSignal = <Value>(initial: Value): Signal<Value> => ({ kind: 'signal', initial });

/** A single value. `select` returns plain data that shares no object a handler changes. */
export function defineView<Value, Params = NoParams, Input = NoParams>(
  view: Declared<Params, Input> & {
    select(read: Read, params: Params): Value;
  },
): SelectedView<Value, Params, Input> {
  return { kind: 'view', params: noParams as never, ...view };
}

/** A list selected as a whole. Subscribers get only the rows that changed, matched by `key`. */
export function defineList<Row, Params = NoParams, Input = NoParams>(
  list: Declared<Params, Input> & {
    select(read: Read, params: Params): readonly Row[];
    key(row: Row): string;
  },
): SelectedView<readonly Row[], Params, Input> {
  return { kind: 'view', params: noParams as never, ...list };
}

/** A sorted list to which each source gives its rows. An event computes only its own source's rows again. */
export function defineSourceList<Row, Params = NoParams, Input = NoParams>(
  list: Declared<Params, Input> & {
    rows(read: Read, source: string, params: Params): readonly Row[];
    key(row: Row): string;
    compare(a: Row, b: Row, params: Params): number;
  },
): SourceList<Row, Params, Input> {
  return { kind: 'source-list', params: noParams as never, ...list };
}

/** A state of either kind, whatever it holds. */
export interface AnyState {
  readonly kind: 'state' | 'source-state';
  readonly name: string;
  readonly initial: () => unknown;
  readonly on: { readonly [Type in EventType]?: (state: never, event: never) => void };
}

export type Projection = AnyState | View<unknown, never>;
