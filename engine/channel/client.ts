// A frontend's side of the channel. It needs nothing of Node, so it runs in a browser too.
import { wrap } from 'comlink';
import { BehaviorSubject, Observable } from 'rxjs';
import { type Result, TipdeskError, unwrap } from '../errors.ts';
import type { EngineApi, Hello, Snapshot, Update, ViewName, ViewParams, ViewValue, Window } from './api.ts';
import { endpointOf, type Link } from './link.ts';
import { applyChanges } from './list-changes.ts';

export { TipdeskError } from '../errors.ts';
export type * from './api.ts';
export type { Link } from './link.ts';
export { applyChanges, type Change } from './list-changes.ts';

type RemoteMethods = Record<string, (input: unknown) => Promise<Result<unknown>>>;

export interface Client {
  /** Every method of the engine. Each rejects with a `TipdeskError`. */
  readonly api: EngineApi;
  readonly engine: Hello;
  /** Resolves when the link has ended, from either side. */
  readonly closed: Promise<void>;
  read<Name extends ViewName>(view: Name, params?: ViewParams<Name>): Promise<ViewValue<Name>>;
  /** The view now and after each change. With `window`, only that stretch of a list, which may move. */
  watch<Name extends ViewName>(
    view: Name,
    params?: ViewParams<Name>,
    window?: Window | BehaviorSubject<Window>,
  ): Observable<Snapshot<ViewValue<Name>>>;
  close(): Promise<void>;
}

export interface Connected extends Client {
  /** An engine that was started for this client closes too: after the commands attached to it, or with `now` at once. */
  close(options?: { now?: boolean }): Promise<void>;
}

const advance = ({ value }: Snapshot, update: Update): Snapshot =>
  'value' in update
    ? update
    : { value: applyChanges(value as unknown[], update.changes), total: update.total, offset: update.offset };

function watch(api: EngineApi, view: string, params: unknown, window?: Window | BehaviorSubject<Window>) {
  return new Observable<Snapshot>((subscriber) => {
    const ignore = (): void => {};
    const follow = async (): Promise<void> => {
      const initial = window instanceof BehaviorSubject ? window.value : window;
      const { subscription, ...first } = await api.subscribe({ view, params, window: initial });
      subscriber.add(() => void api.unsubscribe({ subscription }).catch(ignore));
      if (window instanceof BehaviorSubject) {
        subscriber.add(window.subscribe((moved) => api.setWindow({ subscription, window: moved }).catch(ignore)));
      }
      for (let snapshot: Snapshot = first; !subscriber.closed; ) {
        // Asking first lets the engine answer the moment that it has a change.
        const next = api.next({ subscription });
        subscriber.next(snapshot);
        const update = await next;
        if (update) snapshot = advance(snapshot, update);
        else subscriber.complete();
      }
    };
    follow().catch((error: unknown) => subscriber.error(error));
  });
}

/** Greets the engine at the other end of a link. A `resident` client is one that connects again by itself. */
export async function createClient(link: Link, { resident = false }: { resident?: boolean } = {}): Promise<Client> {
  const remote = wrap(endpointOf(link)) as unknown as RemoteMethods;
  const lost = new TipdeskError('disconnected', 'The engine has stopped. Everything that it had accepted is kept.');
  const waiting = new Set<(error: TipdeskError) => void>();
  let open = true;
  const closed = new Promise<void>((resolve) =>
    link.onClose(() => {
      open = false;
      for (const reject of waiting) reject(lost);
      resolve();
    }),
  );
  const call = (method: string, input: unknown): Promise<unknown> =>
    new Promise<Result<unknown>>((resolve, reject) => {
      if (!open) return reject(lost);
      waiting.add(reject);
      (remote[method] as RemoteMethods[string])(input)
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    }).then(unwrap);

  const engine = (await call('hello', { resident })) as Hello;
  const methods = engine.methods.map((method) => [method, (input: unknown) => call(method, input)]);
  const api = Object.fromEntries(methods) as EngineApi;
  return {
    api,
    engine,
    closed,
    read: async (view, params) => (await api.read({ view, params })).value as never,
    watch: (view, params, window) => watch(api, view, params, window) as never,
    close() {
      link.close();
      return closed;
    },
  };
}
