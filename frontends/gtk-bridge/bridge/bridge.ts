// The engine's API as JSON-RPC. Methods and views are whatever the engine says it has, so a new one needs nothing here.
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Connected, type Hello, TipdeskError } from '../../../engine/channel/client.ts';
import { FrameReader, frameOf } from './frames.ts';
import { answerFrame, errorResponse, INVALID_REQUEST, type Methods, toJson } from './json-rpc.ts';
import { Subscriptions } from './subscriptions.ts';

/** Calls under way at which the bridge stops reading until some have been answered. */
const MAX_PENDING_CALLS = 256;
/** How long calls may go on after the input has ended. */
const LAST_CALLS_MS = 5000;

export class Bridge {
  readonly #connect: () => Promise<Connected>;
  readonly #output: Writable;
  readonly #subscriptions: Subscriptions;
  #client: Promise<Connected> | null = null;
  #closing = false;

  /** `connect` is called again whenever the engine has gone. */
  constructor(connect: () => Promise<Connected>, output: Writable) {
    this.#connect = connect;
    this.#output = output;
    this.#subscriptions = new Subscriptions(
      () => this.#engine(),
      (method, params) => this.#send({ jsonrpc: '2.0', method, params }),
    );
  }

  /** Resolves when the input has ended. Rejects if there is no engine to be had at the start. */
  async serve(input: Readable): Promise<void> {
    await this.#engine();
    const reader = new FrameReader();
    const pending = new Set<Promise<void>>();
    for await (const chunk of input) {
      for (const frame of reader.read(chunk as Buffer)) {
        const response =
          'fault' in frame ? errorResponse(null, INVALID_REQUEST, frame.fault) : answerFrame(frame.body, this.#methods);
        const call: Promise<void> = Promise.resolve(response)
          .then((message) => message && this.#send(message))
          .then(() => void pending.delete(call));
        if (pending.add(call).size >= MAX_PENDING_CALLS) await Promise.race(pending);
      }
    }
    await Promise.race([Promise.all(pending), sleep(LAST_CALLS_MS, undefined, { ref: false })]);
  }

  async close(options?: { now: boolean }): Promise<void> {
    this.#closing = true;
    await (await this.#client?.catch(() => null))?.close(options);
  }

  #engine(): Promise<Connected> {
    if (this.#closing) return Promise.reject(new TipdeskError('interrupted', 'The bridge is closing.'));
    const forget = (): void => {
      this.#client = null;
    };
    this.#client ??= this.#connect().then(
      (client) => {
        void client.closed.then(forget);
        return client;
      },
      (error: unknown) => {
        forget();
        throw error;
      },
    );
    return this.#client;
  }

  readonly #methods: Methods = async (name) => {
    const client = await this.#engine();
    const methods: Record<string, ((input: never) => Promise<unknown>) | undefined> = {
      ...client.api,
      next: undefined,
      hello: async (): Promise<Hello> => ({
        ...client.engine,
        methods: client.engine.methods.filter((each) => each !== 'next'),
      }),
      subscribe: (input) => this.#subscriptions.subscribe(client, input),
      setWindow: (input) => this.#subscriptions.setWindow(input),
      unsubscribe: (input) => this.#subscriptions.unsubscribe(input),
    };
    return Object.hasOwn(methods, name) ? (methods[name] as (input: unknown) => Promise<unknown>) : undefined;
  };

  #send(message: object): Promise<void> {
    if (this.#closing) return Promise.resolve();
    return new Promise((resolve) => this.#output.write(frameOf(toJson(message)), () => resolve()));
  }
}
