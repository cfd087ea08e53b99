// Holds every projection's state, and publishes views as observables that emit at most once a transaction.
import { distinctUntilChanged, filter, firstValueFrom, map, Observable, Subject, startWith } from 'rxjs';
import type { Entry } from '../../events/index.ts';
import type { AnyState, Failure, Projection, Read, Signal, View } from '../define.ts';
import { Folds, ProjectionFailed, type Touched } from './folds.ts';
import { createNode, type Node } from './nodes.ts';

/** Stands for a module of projections that could not be loaded. */
export interface Unloadable {
  readonly kind: 'unloadable';
  readonly name: string;
  readonly message: string;
}

export interface Observed {
  readonly view: View<unknown, never>;
  readonly observed: boolean;
}

export class Store implements Read {
  readonly views = new Map<string, View<unknown, never>>();
  readonly #folds: Folds;
  readonly #signals = new Map<object, unknown>();
  /** Views with default parameters stay up to date for everyone; the others live as long as their subscription. */
  readonly #shared = new Map<View<unknown, never>, Node>();
  readonly #nodes = new Set<Node>();
  readonly #failedViews = new Map<string, Failure>();
  readonly #refused: Failure[] = [];
  readonly #changed = new Subject<void>();
  readonly #observers = new Map<View<unknown, never>, number>();
  readonly #observed = new Subject<Observed>();
  #position = 0;

  /** What cannot be registered is left out and listed among the failures. */
  constructor(projections: readonly (Projection | Unloadable)[]) {
    const states = new Map<string, AnyState>();
    const refuse = (projection: string, message: string): void =>
      void this.#refused.push({ projection, position: 0, message });
    const register = <Named extends Projection>(names: Map<string, Named>, named: Named): void => {
      if (!names.has(named.name)) names.set(named.name, named);
      else if (names.get(named.name) !== named) refuse(named.name, 'another projection has this name');
    };
    for (const projection of projections) {
      if (projection.kind === 'unloadable') refuse(projection.name, projection.message);
      else if ('on' in projection) register(states, projection);
      else {
        register(this.views, projection);
        for (const state of projection.states ?? []) register(states, state);
      }
    }
    this.#folds = new Folds(states.values());
  }

  /** The position of the last event applied. */
  get position(): number {
    return this.#position;
  }

  /** Emits after each transaction and each signal. */
  get changed(): Observable<void> {
    return this.#changed;
  }

  /** Emits when a view gets its first observer, and when it loses its last. */
  get observed(): Observable<Observed> {
    return this.#observed;
  }

  /** Applies one transaction. */
  apply(entries: Iterable<Entry>): void {
    const touched: Touched = { globals: new Set(), sources: new Set() };
    for (const entry of entries) {
      this.#folds.apply(entry, touched);
      this.#position = entry.position;
    }
    this.#publish(touched);
  }

  set<Value>(signal: Signal<Value>, value: Value): void {
    if (value === this.signal(signal)) return;
    this.#signals.set(signal, value);
    this.#publish({ globals: new Set([signal]), sources: new Set() });
  }

  state: Read['state'] = (state) => this.#folds.state(state);
  source: Read['source'] = (state, source) => this.#folds.source(state, source);
  sourceIds: Read['sourceIds'] = () => this.#folds.sourceIds;

  signal<Value>(signal: Signal<Value>): Value {
    return this.#signals.has(signal) ? (this.#signals.get(signal) as Value) : signal.initial;
  }

  /** A view's value now. */
  view<Value, Input>(view: View<Value, Input>, params?: Input): Value {
    return this.#evaluate(view, this.#node(view, params));
  }

  /** A view's value as soon as it is not pending. */
  settled<Value, Input>(view: View<Value, Input>, params?: Input): Promise<Value> {
    return firstValueFrom(this.observe(view, params).pipe(filter((value) => !view.pending?.(value as never))));
  }

  /** A view's value now and after each transaction that changes it. Ends with an error if the projection fails. */
  observe<Value, Input>(view: View<Value, Input>, params?: Input): Observable<Value> {
    return new Observable<Value>((subscriber) => {
      const node = this.#node(view, params);
      if (node !== this.#shared.get(view)) {
        this.#nodes.add(node);
        subscriber.add(() => this.#nodes.delete(node));
      }
      this.#countObserver(view, 1);
      subscriber.add(() => this.#countObserver(view, -1));
      const values = this.#changed.pipe(
        startWith(undefined),
        map(() => this.#evaluate(view, node)),
        distinctUntilChanged(),
      );
      return values.subscribe(subscriber);
    });
  }

  failures(): Failure[] {
    return [...this.#refused, ...this.#folds.failures(), ...this.#failedViews.values()];
  }

  #countObserver(view: View<unknown, never>, change: 1 | -1): void {
    const before = this.#observers.get(view) ?? 0;
    this.#observers.set(view, before + change);
    if (before === 0 || before + change === 0) this.#observed.next({ view, observed: before === 0 });
  }

  #node(view: View<unknown, never>, params: unknown): Node {
    if (params && Object.keys(params).length > 0) return createNode(view, view.params.parse(params), this);
    let node = this.#shared.get(view);
    if (!node) {
      node = createNode(view, view.params.parse({}), this);
      this.#shared.set(view, node);
      this.#nodes.add(node);
    }
    return node;
  }

  #evaluate<Value>(view: View<Value, never>, node: Node): Value {
    try {
      const value = node.value() as Value;
      this.#failedViews.delete(view.name);
      return value;
    } catch (error) {
      if (error instanceof ProjectionFailed) throw error;
      const failed = new ProjectionFailed(view.name, this.#position, error);
      this.#failedViews.set(view.name, failed.failure);
      throw failed;
    }
  }

  #publish(touched: Touched): void {
    for (const node of this.#nodes) node.invalidate(touched);
    this.#changed.next();
  }
}
