// One conversation with an incoming and an outgoing reply: what can happen next, and which states are the same.
// docs/simulator.md says why each shortcut taken here loses nothing.
import { requestFor } from '../../engine/jobs/action-request.ts';
import { limits, retryDelayMs } from '../../engine/limits.ts';
import { views } from '../../projections/registry.ts';
import { actions } from '../../projections/state/actions.ts';
import { contents } from '../../projections/state/contents.ts';
import { records } from '../../projections/state/records.ts';
import { Checker } from './checker.ts';
import { settle } from './effects.ts';
import { calmDown } from './steps.ts';
import { World } from './world.ts';

const UUID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;
/** The rules use these only for their order, which the fingerprint holds in other ways. */
const WHEN = new Set(['position', 'at', 'askedAt', 'queuedAt', 'storedAt', 'requestedAt']);
const ROUND = 'the list of replies';
const SENDING = 'the sending';
const ASKING = 'the question whether it arrived';
const COUNTING = 'the question for the counter';

export class TwoReplies {
  #world = new World({ pollSeconds: 86_400 });
  #checker = new Checker(this.#world);
  #source = this.#world.addSource();
  #uuids = { incoming: this.#world.colleagueReplies(this.#source).uuid, outgoing: null };
  #space;
  #reached;
  #faults = 0;
  /** All that the checker's account depends on, besides the server's counter. */
  #history = new Set();
  /** What the running round and the running try hold in their variables. */
  #roundAskedAt = 0;
  #attempt = [];
  #ended = false;

  /** Telling cases are added to the set `reached`. */
  static async begin(space, reached) {
    const system = new TwoReplies();
    [system.#space, system.#reached] = [space, reached];
    const world = system.#world;
    world.observers.push(system);
    await world.start();
    await world.signIn(world.journalists[0]);
    await system.#runOn();
    if (system.#exchanges().length === 0) await system.#startRound();
    if (space.incoming !== 'unlisted') world.complete(system.#listing());
    await system.#runOn();
    if (space.incoming === 'read') await world.wait(limits.groupCommitMs, true);
    return system;
  }

  recorded(entries) {
    const { store } = this.#world;
    for (const { type, source, item, action, code, cause, about } of entries) {
      const which = this.#which(item);
      if (type === 'ItemErased' && cause !== 'discarded') this.#history.add(`${which} erased`);
      if (which) this.#reached.add([which, type, code ?? cause ?? about].filter(Boolean).join(' '));
      if (type !== 'ActionAttempted') continue;
      const { accountedFor } = requestFor(store, source, store.source(actions, source).open.get(action), '');
      this.#attempt = accountedFor ? [1, 2, 3, 4].map(accountedFor) : [];
    }
  }

  #which = (uuid) => Object.keys(this.#uuids).find((which) => uuid && this.#uuids[which] === uuid);
  #state = (state) => this.#world.store.source(state, this.#source.uuid);
  #listing = () => this.#world.wire.inFlight.find((exchange) => this.#name(exchange) === ROUND);
  #exchanges = () => this.#world.wire.inFlight.map((exchange) => [this.#name(exchange), exchange]);

  /** Null for an exchange whose answer no choice can change. */
  #name({ request: { method, path } }) {
    const which = this.#which(path.match(UUID)?.[1]);
    if (method === 'POST') return SENDING;
    if (method === 'DELETE') return `the deletion of ${which}`;
    if (which) return path.endsWith('/download') ? `the download of ${which}` : ASKING;
    if (path.endsWith(this.#source.uuid)) return COUNTING;
    if (!path.endsWith('/replies')) return null;
    return path.includes(this.#source.uuid) ? "the list of the source's replies" : ROUND;
  }

  /** Does everything that is not a choice. */
  async #runOn() {
    const world = this.#world;
    for (let busy = true; busy; ) {
      await settle();
      const unrelated = world.wire.inFlight.filter((exchange) => this.#name(exchange) === null);
      for (const exchange of unrelated) world.complete(exchange);
      const limit = world.clock.elapsed + limits.groupCommitMs;
      busy =
        unrelated.length > 0 ||
        ([...world.clock.timers].some(({ due }) => due <= limit) && world.clock.fireNext(limit));
    }
    this.#checker.verify();
  }

  async #startRound() {
    await this.#world.commands.resume();
    this.#roundAskedAt = this.#world.store.position;
    await this.#runOn();
  }

  #arrive(name, exchange) {
    const { replies } = this.#world.server;
    const before = [...replies.keys()];
    this.#world.handle(exchange);
    for (const uuid of before) if (!replies.has(uuid)) this.#history.add(`${this.#which(uuid)} removed by us`);
    if (name === COUNTING) this.#attempt.push(this.#source.counter);
    else if (name !== ASKING || exchange.answer.status !== 404) return;
    // These answers lead only to the next request, which may itself be as late as it likes.
    exchange.deliver();
  }

  #deliver(name, exchange) {
    const failedSend = this.#state(actions).open.get(this.#uuids.outgoing)?.error;
    for (const which of Object.keys(this.#uuids)) {
      const brings = name === `the download of ${which}` && exchange.answer.status === 200;
      if (!brings || !this.#history.has(`${which} removed by us`)) continue;
      this.#reached.add(`${failedSend ? 'send fails, ' : ''}delete succeeds, download succeeds`);
    }
    exchange.deliver();
  }

  *#network() {
    for (const [name, exchange] of this.#exchanges()) {
      if (exchange.answer) yield [`${name} is answered`, () => this.#deliver(name, exchange)];
      else yield [`${name} reaches the server`, () => this.#arrive(name, exchange)];
      const pointless = name === ROUND || (exchange.answer && exchange.request.method === 'GET');
      if (pointless || this.#faults === this.#space.faults) continue;
      const lose = () => {
        this.#faults++;
        exchange.fail('timeout');
      };
      yield [`${name} loses its ${exchange.answer ? 'answer' : 'request'}`, lose];
    }
  }

  *#rounds() {
    const exchanges = this.#exchanges();
    if (!this.#space.rounds || this.#listing()) return;
    const startAndArrive = async () => {
      await this.#startRound();
      this.#world.handle(this.#listing());
    };
    yield ['a round starts and reaches the server', startAndArrive];
    // When a round left matters only beside when the engine heard that the reply is stored.
    const confirming = exchanges.some(([name, { answer }]) => answer && (name === SENDING || name === ASKING));
    if (confirming) yield ['a round starts', () => this.#startRound()];
  }

  *#people() {
    const { commands, store, server, journalists } = this.#world;
    const source = this.#source.uuid;
    const shown = () => store.view(views.conversation, { source });
    const write = async () => {
      const text = 'The outgoing reply.';
      const queued = commands.reply({ source, text });
      this.#uuids.outgoing = shown().find((item) => item.text === text).uuid;
      this.#checker.replied(this.#uuids.outgoing, source, text, journalists[0].uuid);
      await queued;
    };
    if (this.#space.writes && !this.#uuids.outgoing && shown().length > 0)
      yield ['the journalist writes outgoing', write];
    for (const which of this.#space.here) {
      const item = shown().find(({ uuid }) => uuid === this.#uuids[which]);
      const name = `the journalist deletes ${which}`;
      const remove = () => {
        this.#history.add(name);
        this.#checker.deleting([item]);
        return commands.deleteItems({ items: [item.uuid] });
      };
      if (item && !this.#history.has(name)) yield [name, remove];
    }
    for (const which of this.#space.elsewhere) {
      const reply = server.replies.get(this.#uuids[which]);
      if (reply) yield [`a colleague deletes ${which}`, () => server.deleteItem(reply)];
    }
  }

  /** Which kind of wait this is, while it lasts. */
  #waiting(wait) {
    if (!wait || wait.until <= this.#world.clock.now()) return null;
    const ms = wait.until - wait.since;
    return ms < limits.undoMs ? 'retry' : ms === limits.undoMs ? 'undo' : 'long';
  }

  *#time() {
    const waiters = [...this.#state(actions).open.values(), ...this.#state(contents).fetches.values()];
    const waits = waiters.map(({ wait }) => this.#waiting(wait));
    // In one leap, since the fingerprint does not tell which of two waits would have ended first.
    const pass = (ms) => () => {
      this.#world.clock.elapsed += ms;
      return this.#world.wait(0);
    };
    if (waits.includes('retry')) yield ['the retry timer fires', pass(retryDelayMs(this.#space.faults))];
    if (waits.includes('undo')) yield ['the time to undo ends', pass(limits.undoMs)];
  }

  async #end() {
    this.#ended = true;
    this.#checker.checkReplay();
    await calmDown(this.#world);
    this.#checker.checkSettled();
    this.#checker.checkReplay();
  }

  choices() {
    if (this.#ended) return new Map();
    const timers = [...this.#time()];
    const step = (act) => async () => {
      await act();
      await this.#runOn();
    };
    const choices = new Map(
      [...this.#people(), ...timers, ...this.#network(), ...this.#rounds()].map(([name, act]) => [name, step(act)]),
    );
    if (timers.length + this.#world.wire.inFlight.length === 0) choices.set('nothing more happens', () => this.#end());
    return choices;
  }

  fingerprint() {
    if (this.#ended) return 'ended';
    const exchanges = this.#exchanges().map(([name, { request, answer }]) => {
      const storedAt = this.#state(actions).sent.get(this.#uuids.outgoing)?.storedAt;
      const asking = request.method === 'GET' && !name.includes('download');
      const held = name === ROUND ? storedAt <= this.#roundAskedAt : asking && this.#attempt;
      return `${name} ${held} ${answer?.status} ${answer && Buffer.from(answer.body)}`;
    });
    const { counter, strayFile, items } = this.#source;
    const state = [
      [counter, strayFile, [...items].map((item) => [item.uuid, item.counter])],
      [exchanges.sort(), this.#faults, this.#history, this.#uuids],
      [records, contents, actions].map(this.#state),
    ];
    const canonical = (key, value) => {
      if (WHEN.has(key)) return undefined;
      if (key === 'wait') return this.#waiting(value);
      if (value instanceof Set) return [...value].map((each) => this.#which(each) ?? each).sort();
      // Only the order of the open actions means anything.
      if (!(value instanceof Map)) return value;
      const entries = [...value].map(([uuid, each]) => [this.#which(uuid) ?? '', each]);
      return key === 'open' ? entries : entries.sort(([a], [b]) => a.localeCompare(b));
    };
    return JSON.stringify(state, canonical).replace(UUID, (uuid) => this.#which(uuid) ?? 'uuid');
  }
}
