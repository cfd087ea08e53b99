// A simulated world with one journalist signed in and synced. Nothing here names an API path: a request is told by
// the uuid that it mentions, or by what it does to the server's model.
import { views } from '../../projections/registry.ts';
import { decrypted, settle } from '../simulation/effects.ts';
import { World } from '../simulation/world.ts';
import { TEST_API } from '../support/api.ts';

export const SECOND = 1000;

/** The answers of a round that finds something changed, by their number. */
export const ROUND_ANSWERS = TEST_API === 'v1' ? [0, 1, 2] : [0, 1];

export const mentions = ({ request }, uuid) => `${request.path} ${Buffer.from(request.body ?? '')}`.includes(uuid);
export const changes = (exchange, uuid) => exchange.request.method !== 'GET' && mentions(exchange, uuid);
export const repliesAt = ({ items }) =>
  [...items].filter(({ kind }) => kind === 'reply').map(({ content }) => decrypted(content));

class Stage extends World {
  row = ({ uuid }) => this.store.view(views.source, { source: uuid });
  items = ({ uuid }) => this.store.view(views.conversation, { source: uuid });
  outbox = () => this.store.view(views.outbox);
  status = () => this.store.view(views.status);
  reply = ({ uuid }, text) => this.commands.reply({ source: uuid, text });

  /** Lets time pass on a healthy network, except for the exchanges that `disturb` claims by returning true. */
  async pass(ms, disturb = () => false) {
    const limit = this.clock.elapsed + ms;
    const met = new Set();
    const next = () => this.wire.inFlight.find((exchange) => !met.has(exchange));
    do {
      for (await settle(); next(); await settle()) {
        const exchange = next();
        met.add(exchange);
        if (!disturb(exchange)) this.complete(exchange);
      }
    } while (this.clock.fireNext(limit));
  }

  async poll(disturb) {
    await this.commands.resume();
    await this.pass(SECOND / 2, disturb);
  }

  /** Starts a round, and leaves its answers in flight from the nth on. Returns a `disturb` that keeps them there. */
  async lateRound(n) {
    const late = new Set();
    let count = 0;
    await this.poll((exchange) => {
      if (count++ < n) return false;
      this.handle(exchange);
      return late.add(exchange);
    });
    if (late.size === 0) throw new Error(`A round has no answer number ${n}.`);
    return (exchange) => late.has(exchange);
  }

  async restart() {
    await this.start();
    await this.signIn(this.journalists[0]);
    await this.pass(SECOND / 2);
  }

  /** Every value that `read` has from now on, after any transaction and across restarts. */
  watch(read) {
    const values = new Set([read()]);
    const started = () => {
      values.add(read());
      this.store.changed.subscribe(() => values.add(read()));
    };
    started();
    this.observers.push({ started });
    return values;
  }
}

/** The world, and three sources with one message each. */
export async function stage(settings) {
  const world = new Stage({ api: TEST_API, ...settings });
  const [a, b, c] = [world.addSource(), world.addSource(), world.addSource()];
  await world.restart();
  return { world, a, b, c };
}
