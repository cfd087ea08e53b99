// A JSON-RPC client for `tipdesk bridge`, which it runs as a child. Calls leave in the order made.
import Gio from 'gi://Gio';
import type { Change, EngineApi, ProblemCode, Snapshot } from '../../../engine/channel/client.ts';
import { linesOf, readFrame, readLine, writeFrame } from './streams.ts';

const UNLOCK_RETRY_MS = 2000;

export class BridgeError extends Error {
  readonly code: ProblemCode;

  constructor(code: ProblemCode, message: string) {
    super(message);
    this.code = code;
  }
}

export interface Watcher<Value> {
  /** The whole value: at first, for each change of a single value, and after the engine has been replaced. */
  replace(value: Value): void;
  apply?(changes: readonly Change<never>[]): void;
}

interface Incoming {
  readonly id?: number | null;
  readonly result?: unknown;
  readonly error?: { readonly message: string; readonly data?: { readonly code: ProblemCode } };
  readonly params?: Notification;
}

interface Notification {
  readonly subscription: number;
  readonly value?: unknown;
  readonly changes?: readonly Change<never>[];
  readonly error?: { readonly code: ProblemCode; readonly message: string };
}

export class Connection {
  /** The engine's commands. Each rejects with a `BridgeError`. */
  readonly api = new Proxy({} as Omit<EngineApi, 'next'>, {
    get: (_api, method: string) => (method === 'then' ? undefined : (params: unknown) => this.#call(method, params)),
  });
  /** Resolves when the bridge has ended, with what it said on standard error. */
  readonly closed: Promise<string>;
  /** Told of each view that fails. */
  onViewError: (error: BridgeError) => void = (error) => console.warn(error.message);
  readonly #input: Gio.OutputStream;
  readonly #calls = new Map<number, { resolve(result: unknown): void; reject(error: BridgeError): void }>();
  readonly #subscriptions = new Map<number, (notification: Notification) => void>();
  #writing: Promise<unknown> = Promise.resolve();
  #lastId = 0;
  #open = true;

  constructor(command: readonly string[] = ['tipdesk', 'bridge']) {
    const { STDIN_PIPE, STDOUT_PIPE, STDERR_PIPE } = Gio.SubprocessFlags;
    const child = Gio.Subprocess.new([...command], STDIN_PIPE | STDOUT_PIPE | STDERR_PIPE);
    this.#input = child.get_stdin_pipe() as Gio.OutputStream;
    const complaint = async (stream: Gio.DataInputStream): Promise<string> => {
      const line = await readLine(stream);
      return line === null ? '' : `${line}\n${await complaint(stream)}`.trim();
    };
    this.closed = Promise.all([
      complaint(linesOf(child.get_stderr_pipe() as Gio.InputStream)),
      this.#receive(linesOf(child.get_stdout_pipe() as Gio.InputStream)),
    ]).then(([text]) => text);
  }

  /** Follows a view until the returned function is called. */
  watch<Value>(view: string, params: object, watcher: Watcher<Value>): () => void {
    let [stopped, current] = [false, 0];
    const release = (): void => {
      // A bridge that has gone has no subscription left to end.
      if (this.#subscriptions.delete(current)) this.api.unsubscribe({ subscription: current }).catch(() => {});
    };
    const fail = ({ code, message }: { code: ProblemCode; message: string }): void => {
      this.#subscriptions.delete(current);
      if (stopped || code === 'disconnected') return;
      // The bridge cannot ask for a key's passphrase, but can attach once another process has started the engine.
      if (code === 'key-locked') setTimeout(subscribe, UNLOCK_RETRY_MS);
      else this.onViewError(new BridgeError(code, message));
    };
    const start = ({ subscription, value }: Snapshot & { subscription: number }): void => {
      current = subscription;
      this.#subscriptions.set(subscription, ({ error, changes, value }) => {
        if (error) fail(error);
        else if (changes) watcher.apply?.(changes);
        else watcher.replace(value as Value);
      });
      if (stopped) release();
      else watcher.replace(value as Value);
    };
    const subscribe = (): void => void this.api.subscribe({ view, params }).then(start, fail);
    subscribe();
    return () => {
      stopped = true;
      release();
    };
  }

  /** Lets the calls made so far finish, and ends the bridge. */
  async close(): Promise<void> {
    this.#open = false;
    await this.#writing;
    this.#input.close(null);
    await this.closed;
  }

  #call(method: string, params: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (!this.#open) return reject(lost());
      const id = ++this.#lastId;
      this.#calls.set(id, { resolve, reject });
      const json = JSON.stringify({ jsonrpc: '2.0', id, method, params });
      this.#writing = this.#writing.then(() => writeFrame(this.#input, json)).catch(() => reject(lost()));
    });
  }

  async #receive(output: Gio.DataInputStream): Promise<void> {
    for (let frame = await readFrame(output); frame !== null; frame = await readFrame(output)) {
      try {
        this.#dispatch(JSON.parse(frame) as Incoming);
      } catch (error) {
        // One watcher's fault must not cut off the others.
        console.error(error);
      }
    }
    this.#open = false;
    for (const { reject } of this.#calls.values()) reject(lost());
  }

  #dispatch({ id, result, error, params }: Incoming): void {
    if (params) this.#subscriptions.get(params.subscription)?.(params);
    if (typeof id !== 'number') return;
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    if (error) call?.reject(new BridgeError(error.data?.code ?? 'internal', error.message));
    else call?.resolve(result);
  }
}

function lost(): BridgeError {
  return new BridgeError('disconnected', 'The engine has stopped. Everything that it had accepted is kept.');
}
