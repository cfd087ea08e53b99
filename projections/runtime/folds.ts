// Runs the states over the journal. A state that throws is set aside as failed; the others go on.
import type { Entry } from '../../events/index.ts';
import type { AnyState, Failure, GlobalState, SourceState } from '../define.ts';

export class ProjectionFailed extends Error {
  readonly failure: Failure;

  constructor(projection: string, position: number, cause: unknown) {
    const message = cause instanceof Error ? cause.message : String(cause);
    super(`The projection "${projection}" failed at event ${position}: ${message}`);
    this.failure = { projection, position, message };
  }
}

/** What one transaction changed. */
export interface Touched {
  /** Signals, and states by name. */
  readonly globals: Set<object | string>;
  readonly sources: Set<string>;
}

interface Slot {
  readonly state: AnyState;
  /** By source; a global state is under the empty string. */
  readonly values: Map<string, unknown>;
  /** What a source reads as until one of its events is handled. */
  blank?: unknown;
  failed?: ProjectionFailed;
}

type Handler = (state: unknown, event: Entry) => void;

export class Folds {
  readonly sourceIds = new Set<string>();
  /** By name, so that a module which imports another copy of this package reads the same states. */
  readonly #slots = new Map<string, Slot>();
  readonly #handlers = new Map<string, [Slot, Handler][]>();

  constructor(states: Iterable<AnyState>) {
    for (const state of states) {
      const slot: Slot = { state, values: new Map() };
      this.#slots.set(state.name, slot);
      for (const [type, handler] of Object.entries(state.on)) {
        this.#handlers.set(type, [...(this.#handlers.get(type) ?? []), [slot, handler as Handler]]);
      }
    }
  }

  apply(entry: Entry, touched: Touched): void {
    const source = 'source' in entry ? entry.source : null;
    if (source !== null) {
      this.sourceIds.add(source);
      touched.sources.add(source);
    }
    if (entry.type === 'SourceErased') for (const slot of this.#slots.values()) slot.values.delete(entry.source);

    for (const [slot, handler] of this.#handlers.get(entry.type) ?? []) {
      if (slot.failed) continue;
      try {
        if (slot.state.kind === 'state') {
          touched.globals.add(slot.state.name);
          handler(valueIn(slot, ''), entry);
        } else if (source !== null) {
          handler(valueIn(slot, source), entry);
        } else {
          // An event without a source, such as a sign-out, concerns every source that has this state.
          for (const [id, value] of slot.values) {
            touched.sources.add(id);
            handler(value, entry);
          }
        }
      } catch (error) {
        slot.failed = new ProjectionFailed(slot.state.name, entry.position, error);
        slot.values.clear();
        touched.globals.add(slot.state.name);
        for (const id of this.sourceIds) touched.sources.add(id);
      }
    }
  }

  state<State>(state: GlobalState<State>): State {
    return valueIn(this.#slot(state), '') as State;
  }

  source<State>(state: SourceState<State>, source: string): State {
    const slot = this.#slot(state);
    slot.blank ??= state.initial();
    return (slot.values.get(source) ?? slot.blank) as State;
  }

  failures(): Failure[] {
    return [...this.#slots.values()].flatMap((slot) => slot.failed?.failure ?? []);
  }

  #slot(state: AnyState): Slot {
    const slot = this.#slots.get(state.name);
    if (!slot) throw new Error(`the state "${state.name}" is not registered: list it in the view's \`states\``);
    if (slot.failed) throw slot.failed;
    return slot;
  }
}

function valueIn(slot: Slot, key: string): unknown {
  let value = slot.values.get(key);
  if (value === undefined) {
    value = slot.state.initial();
    slot.values.set(key, value);
  }
  return value;
}
