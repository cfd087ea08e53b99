// The real engine, journal and projections against the demo server's model, in virtual time.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll } from 'vitest';
import { Engine } from '../../engine/engine.ts';
import { FileStore } from '../../engine/files/file-store.ts';
import { Journal } from '../../engine/journal/journal.ts';
import { migrate } from '../../engine/journal/migrate.ts';
import { CONFIG_VERSION } from '../../engine/profile/config.ts';
import { layerConfig } from '../../engine/profile/layers.ts';
import { answer } from '../../tools/demo-server/api/answer.ts';
import { failure } from '../../tools/demo-server/api/exchange.ts';
import { routesFor } from '../../tools/demo-server/api/v2.ts';
import { Instance } from '../../tools/demo-server/model/instance.ts';
import { encrypted, plainCipher, seededRandom, settle, VirtualClock, Wire } from './effects.ts';

// One world at a time uses these, and starts by emptying them.
const database = new Sqlite(':memory:');
await migrate(database);
const folder = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'tipdesk-simulation-'));
afterAll(() => rmSync(folder, { recursive: true }));

const PROFILE_KEY = Buffer.alloc(32, 1);
const SOURCE_KEY = { armored: 'a public key', fingerprint: 'F'.repeat(40) };
const MAX_EXCHANGES = 5000;

export class World {
  clock = new VirtualClock();
  random = seededRandom('world');
  server = new Instance({ now: () => this.clock.elapsed, random: this.random, checkCode: () => true });
  /** Two who use this computer, and one who uses the web interface. */
  journalists = ['ada', 'ben'].map((username) => this.server.accounts.add({ username }));
  colleague = this.server.accounts.add({ username: 'colleague' });
  /** Each may have `started(world)`, `recorded(entries)` and `handling(request)`, which may return what to do after. */
  observers = [];
  #serial = 0;

  constructor({ api = 'v1', ...settings } = {}) {
    this.api = api;
    this.config = layerConfig(
      { version: CONFIG_VERSION, server: 'http://127.0.0.1', keys: ['key'], ...settings },
      'it',
    );
    database.exec('DELETE FROM events');
  }

  /** Also a crash and restart: the old engine's timers and requests never end, so it never runs again. */
  async start() {
    this.clock.timers.clear();
    this.wire = new Wire();
    const { clock, random, config, wire: transport } = this;
    const journal = new Journal(database, PROFILE_KEY, random);
    const append = journal.append.bind(journal);
    journal.append = (...args) => {
      const entries = append(...args);
      for (const observer of this.observers) observer.recorded?.(entries);
      return entries;
    };
    this.journal = journal;
    this.files = new FileStore(folder, PROFILE_KEY);
    this.engine = new Engine({
      config,
      journal,
      files: this.files,
      keyRing: 'ring',
      clock,
      random,
      transport,
      cipher: plainCipher,
    });
    for (const observer of this.observers) observer.started?.(this);
    await settle();
  }

  get store() {
    return this.engine.store;
  }

  get commands() {
    return this.engine.commands;
  }

  /** Text that nothing else has. */
  unique(word) {
    return `${word} ${++this.#serial}.`;
  }

  addSource() {
    const source = this.server.addSource({ designation: this.unique('source'), key: SOURCE_KEY });
    this.submit(source, 'message');
    return source;
  }

  submit(source, kind) {
    this.clock.elapsed++;
    return this.server.submit(source, kind, encrypted(this.unique(kind)));
  }

  colleagueReplies(source) {
    return this.server.reply(source, this.colleague, encrypted(this.unique('answer')));
  }

  /** Signing in and out are not themselves disturbed: their requests are answered at once. */
  async withSession(command) {
    let [done, error] = [false, null];
    void command.then(
      () => (done = true),
      (thrown) => ([done, error] = [true, thrown]),
    );
    for (await settle(); !done; await settle()) {
      const own = this.wire.inFlight.filter(({ request }) => request.signal === undefined);
      if (own.length === 0) throw new Error('Signing in or out hangs.');
      for (const exchange of own) this.complete(exchange);
    }
    if (error) throw error;
  }

  signIn(account) {
    account.attempts = [];
    const { username, passphrase } = account;
    return this.withSession(this.commands.signIn({ username, passphrase, code: String(++this.#serial) }));
  }

  /** The request reaches the server. Its answer is still on its way. */
  handle(exchange) {
    if (exchange.answer) return;
    const afterwards = this.observers.map((observer) => observer.handling?.(exchange.request));
    exchange.answer = answer(this.server, exchange.request, routesFor[this.api]);
    for (const check of afterwards) check?.();
  }

  complete(exchange) {
    this.handle(exchange);
    exchange.deliver();
  }

  /** An error status in place of whatever the server said, or would have said. */
  answerWith(exchange, status) {
    exchange.answer = failure(status, 'Simulated.');
    exchange.deliver();
  }

  /** Completes every exchange, and those that follow from them, without letting time pass. */
  async flush() {
    await settle();
    for (let count = 0; this.wire.inFlight.length > 0; count++) {
      if (count > MAX_EXCHANGES) throw new Error('The engine sends requests without end.');
      for (const exchange of this.wire.inFlight) this.complete(exchange);
      await settle();
    }
  }

  /** Lets time pass. On a `healthy` network every request is answered meanwhile; otherwise they all stay in flight. */
  async wait(ms, healthy = false) {
    const limit = this.clock.elapsed + ms;
    do await (healthy ? this.flush() : settle());
    while (this.clock.fireNext(limit));
  }
}
