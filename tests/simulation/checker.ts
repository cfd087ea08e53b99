// The six invariants. The checker keeps its own account of what the journalist asked for and what the server did, and
// takes nothing on the engine's word but what the views show.
import assert from 'node:assert/strict';
import { builtInProjections, views } from '../../projections/registry.ts';
import { withoutSuperseded } from '../../projections/rules/superseded.ts';
import { Store } from '../../projections/runtime/store.ts';
import { roundRunning } from '../../projections/state/session.ts';
import { runningTransfers } from '../../projections/views/transfers.ts';
import { check } from '../../tools/journal/check.ts';
import { decrypted } from './effects.ts';

export class Checker {
  #world;
  #violation = null;
  /** What each live subscription last got, by view name or source. */
  #live = new Map();
  /** Sources and items that must never be shown again. */
  #deleted = new Set();
  /** Items that a deletion has been asked for; for each source being deleted, what it could see and what there was. */
  #doomed = new Set();
  #sourceDeletions = new Map();
  #replies = new Map();
  #stars = new Map();
  #seen = new Map();
  #contested = new Set();

  constructor(world) {
    this.#world = world;
    world.observers.push(this);
  }

  /** Observers run inside the engine, which would take a throw for a fault of its own. So it is thrown from here. */
  verify() {
    if (this.#violation) throw new Error(this.#violation);
  }

  #require(holds, invariant, what) {
    if (!holds) this.#violation ??= `Invariant ${invariant}: ${what}`;
  }

  // What the journalist does

  replied(uuid, source, text, owner) {
    this.#replies.set(uuid, { source, text, owner, stored: 0, allowed: 1, inOrder: true });
  }

  starred(source, starred) {
    this.#stars.set(source, starred);
  }

  /** A colleague's word on a star is as good as ours, so from here on either may show. */
  starContested(source) {
    this.#contested.add(source);
    this.#stars.delete(source);
  }

  saw(source, items, journalist) {
    this.#seen.set(source, [...(this.#seen.get(source) ?? []), ...items.map(({ uuid }) => ({ uuid, journalist }))]);
  }

  deleting(items) {
    for (const { uuid } of items) this.#doomed.add(uuid);
  }

  deletingSource(source) {
    const had = this.#world.store.view(views.conversation, { source, withDeleted: true }).map(({ uuid }) => uuid);
    this.#sourceDeletions.set(source, { ...this.#sourceDeletions.get(source), had });
  }

  retrying({ id, source, state, lastError }) {
    if (state === 'needs-confirmation') this.deletingSource(source);
    const reply = this.#replies.get(id);
    if (reply && state === 'failed') reply.inOrder = false;
    if (reply && lastError?.code === 'unconfirmed') reply.allowed++;
  }

  cancelling({ id, kind, source }) {
    if (kind === 'reply') this.#doomed.add(id);
    if (kind === 'seen') this.#seen.delete(source);
    if (kind.endsWith('star')) this.#stars.delete(source);
  }

  // What the world tells

  started({ store }) {
    this.#live.clear();
    for (const name of ['sources', 'outbox', 'downloads', 'status', 'notices']) this.#follow(name, views[name]);
    store.changed.subscribe(() => this.#checkShown());
    this.#checkShown();
  }

  #follow(name, view, params) {
    this.#world.store.observe(view, params).subscribe((value) => this.#live.set(name, value));
  }

  recorded(entries) {
    for (const entry of entries) {
      if (entry.type === 'SourceErased') this.#deleted.add(entry.source);
      if (entry.type === 'ItemErased' && entry.cause !== 'discarded' && this.#replies.get(entry.item)?.allowed !== 2) {
        this.#deleted.add(entry.item);
      }
      if (entry.type === 'ActionAttempted' && this.#sourceDeletions.has(entry.source)) {
        const items = [...(this.#world.server.sources.get(entry.source)?.items ?? [])];
        this.#sourceDeletions.get(entry.source).before = items.filter(({ kind }) => kind !== 'reply');
      }
    }
  }

  handling({ method }) {
    if (method === 'GET') return undefined;
    const { server } = this.#world;
    const all = () => new Set([...server.sources.values(), ...server.submissions.values(), ...server.replies.values()]);
    const before = all();
    return () => {
      const after = all();
      for (const thing of after) if (!before.has(thing)) this.#stored(thing);
      for (const thing of before) if (!after.has(thing)) this.#removed(thing, before, after);
    };
  }

  #stored({ uuid, source, author, content }) {
    const reply = this.#replies.get(uuid);
    this.#require(reply?.text === decrypted(content), 2, 'the server stored a reply that nobody wrote');
    if (!reply) return;
    this.#require(++reply.stored <= reply.allowed, 2, `"${reply.text}" reached the server twice`);
    this.#require(author.uuid === reply.owner, 2, `"${reply.text}" went out under another's sign-in`);
    const written = [...this.#replies.values()].filter(
      (each) => each.source === source.uuid && each.owner === reply.owner,
    );
    const overtaken = written.slice(written.indexOf(reply) + 1).some((later) => later.stored > 0);
    this.#require(!overtaken || !reply.inOrder, 2, `"${reply.text}" arrived after a later reply`);
  }

  #removed(thing, existing, remaining) {
    this.#deleted.add(thing.uuid);
    if (thing.source) {
      const asked = this.#doomed.has(thing.uuid) || !remaining.has(thing.source);
      this.#require(asked, 4, `item ${thing.counter} was deleted although the journalist never had it`);
      return;
    }
    // What arrives between the last question and the deletion is beyond any client's reach on API v1.
    const { had = [], before = [] } = this.#sourceDeletions.get(thing.uuid) ?? {};
    const unreceived = before.filter((item) => existing.has(item) && !had.includes(item.uuid));
    this.#require(unreceived.length === 0, 4, 'a source was deleted although it had written since');
  }

  /** After every transaction, so that not even a moment's flicker gets by. */
  #checkShown() {
    for (const row of this.#live.get('sources')) {
      const source = row.uuid;
      if (!this.#live.has(source)) this.#follow(source, views.conversation, { source });
      const items = this.#world.store.view(views.conversation, { source });
      this.#require(!this.#deleted.has(source), 3, `${row.designation} is shown after its deletion`);
      for (const { uuid, counter } of items)
        this.#require(!this.#deleted.has(uuid), 3, `item ${counter} is shown after its deletion`);

      // A source that the server is deleting refuses stars, and its marks no longer matter.
      const onServer = this.#world.server.sources.get(source);
      if (!onServer || onServer.markedDeleted) continue;
      this.#require(
        row.starred === (this.#stars.get(source) ?? row.starred),
        5,
        `the star of ${row.designation} flickered`,
      );
      for (const { uuid, journalist } of this.#seen.get(source) ?? []) {
        const item = items.find((each) => each.uuid === uuid);
        if (!item || ![...onServer.items].some((each) => each.uuid === uuid)) continue;
        this.#require(!item.unread && item.seenBy.includes(journalist), 5, `item ${item.counter} turned unseen`);
      }
    }
  }

  // What is checked on request

  /** Whichever rows are old, dropping the superseded ones among them changes no view. */
  checkRetention(elevenths) {
    const { journal, store } = this.#world;
    this.checkReplay(withoutSuperseded([...journal.read()], store.position * (1 - elevenths / 11)));
  }

  checkReplay(entries = this.#world.journal.read()) {
    const { store } = this.#world;
    const replayed = new Store(builtInProjections);
    replayed.apply(entries);
    for (const signal of [roundRunning, runningTransfers]) replayed.set(signal, store.signal(signal));
    const because = (name) => `Invariant 6: a replay gives another "${name}"`;
    const compare = (name, live, again) =>
      JSON.stringify(live) === JSON.stringify(again) || assert.deepEqual(live, again, because(name));
    for (const [name, live] of this.#live) {
      compare(
        name,
        live,
        name in views ? replayed.view(views[name]) : replayed.view(views.conversation, { source: name }),
      );
    }
    const others = [['journalists'], ['action-queue'], ['text-queue'], ['search', { text: '.' }]];
    for (const { uuid } of store.view(views.sources)) others.push(['source', { source: uuid }]);
    for (const [name, params] of others)
      compare(name, store.view(views[name], params), replayed.view(views[name], params));
  }

  /** `journal check` may find only what the run's own faults explain. */
  checkJournal() {
    const { store, journal } = this.#world;
    const lastError = (id) => store.view(views.outbox).find((row) => row.id === id).lastError.code;
    const explained = {
      'listed-after-deletion': ({ message }) => !message.includes('left after that'),
      'contradicted-action': ({ source, message }) => this.#contested.has(source) && message.includes('star action'),
      'failed-action': ({ id }) => ['not-found', 'unconfirmed', 'server-error'].includes(lastError(id)),
    };
    const { anomalies } = check({ entries: [...journal.read()] });
    const unexplained = anomalies.filter((anomaly) => !explained[anomaly.kind]?.(anomaly));
    assert.deepEqual(unexplained, [], `journal check finds what no fault explains: ${JSON.stringify(unexplained)}`);
  }

  /** Once faults have stopped and everything has had its time. */
  checkSettled() {
    const { store, server } = this.#world;
    const waiting = store.view(views.outbox).filter(({ state }) => state === 'pending' || state === 'sending');
    assert.deepEqual(waiting, [], 'Invariant 1: the outbox has not drained');

    const shown = (row) => ({
      starred: row.starred,
      items: store
        .view(views.conversation, { source: row.uuid })
        .filter(({ onServer }) => onServer)
        .map(({ uuid, counter, author, seenBy, text }) => ({ uuid, counter, author, seenBy, text })),
    });
    const stored = (source) => ({
      starred: source.starred,
      items: [...source.items].map(({ uuid, counter, author, seenBy, kind, content }) => ({
        uuid,
        counter,
        author: author?.uuid ?? null,
        seenBy: [...seenBy].map((account) => account.uuid).sort(),
        text: kind === 'file' ? null : decrypted(content),
      })),
    });
    const rows = store.view(views.sources);
    assert.deepEqual(
      Object.fromEntries(rows.filter(({ readOnly }) => !readOnly).map((row) => [row.uuid, shown(row)])),
      Object.fromEntries(server.listedSources().map((source) => [source.uuid, stored(source)])),
      'Invariant 1: the views differ from the server',
    );

    const items = rows.flatMap(({ uuid }) => store.view(views.conversation, { source: uuid }));
    for (const { state, counter } of items) {
      const final = ['ready', 'not-downloaded', 'paused', 'download-failed', 'send-failed'].includes(state);
      this.#require(final, 1, `item ${counter} is still ${state}`);
    }
    for (const [uuid, { source, text, stored: times }] of this.#replies) {
      const failed = items.some((item) => item.uuid === uuid && item.state === 'send-failed' && item.text === text);
      const told = store.view(views.notices).some((notice) => notice.source === source);
      const unwanted = this.#doomed.has(uuid) || (this.#deleted.has(source) && this.#sourceDeletions.has(source));
      this.#require(
        times > 0 || failed || told || unwanted,
        2,
        `"${text}" is neither on the server nor shown as failed`,
      );
    }
    this.verify();
  }
}
