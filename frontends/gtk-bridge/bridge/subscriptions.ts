// Turns the channel's `next` into `changed` notifications. A subscription keeps its number across engine restarts.
import {
  type Client,
  type Snapshot,
  TipdeskError,
  type ViewRequest,
  type Window,
} from '../../../engine/channel/client.ts';

interface Followed {
  request: ViewRequest;
  /** The engine that has it now, and its number there. */
  client: Client;
  subscription: number;
}

/** Resolves when the peer has taken it, so a peer that stops reading is sent nothing more. */
export type Notify = (method: string, params: object) => Promise<void>;

export class Subscriptions {
  readonly #followed = new Map<number, Followed>();
  readonly #engine: () => Promise<Client>;
  readonly #notify: Notify;
  #lastId = 0;

  constructor(engine: () => Promise<Client>, notify: Notify) {
    this.#engine = engine;
    this.#notify = notify;
  }

  async subscribe(client: Client, request: ViewRequest): Promise<Snapshot & { subscription: number }> {
    const { subscription, ...snapshot } = await client.api.subscribe(request);
    const [id, followed] = [++this.#lastId, { request, client, subscription }];
    this.#followed.set(id, followed);
    // After the response has been written, so that the peer knows the number when the first change comes.
    setImmediate(() => void this.#follow(id, followed));
    return { subscription: id, ...snapshot };
  }

  async setWindow(input: { subscription: number; window: Window | null }): Promise<void> {
    const followed = this.#find(input);
    await followed.client.api.setWindow({ ...input, subscription: followed.subscription });
    followed.request = { ...followed.request, window: input.window ?? undefined };
  }

  async unsubscribe(input: { subscription: number }): Promise<void> {
    const { client, subscription } = this.#find(input);
    this.#followed.delete(input.subscription);
    // An engine that has gone has no subscriptions left to end.
    await client.api.unsubscribe({ subscription }).catch(() => {});
  }

  #find(input: { subscription: number } | undefined): Followed {
    const followed = this.#followed.get(input?.subscription as number);
    if (!followed) throw new TipdeskError('invalid', 'There is no such subscription.');
    return followed;
  }

  async #follow(id: number, followed: Followed): Promise<void> {
    try {
      while (this.#followed.has(id)) {
        const update = await this.#next(followed);
        if (update && this.#followed.has(id)) await this.#notify('changed', { subscription: id, ...update });
      }
      await followed.client.api.unsubscribe({ subscription: followed.subscription });
    } catch (error) {
      const { code, message } = error as TipdeskError;
      if (this.#followed.delete(id)) await this.#notify('ended', { subscription: id, error: { code, message } });
    }
  }

  async #next(followed: Followed): Promise<object | null> {
    for (let lost = false; ; lost = true) {
      try {
        if (!lost) return await followed.client.api.next({ subscription: followed.subscription });
        await followed.client.closed;
        followed.client = await this.#engine();
        const { subscription, ...snapshot } = await followed.client.api.subscribe(followed.request);
        followed.subscription = subscription;
        return snapshot;
      } catch (error) {
        if ((error as TipdeskError).code !== 'disconnected') throw error;
      }
    }
  }
}
