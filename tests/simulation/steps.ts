// Everything that can happen next. A step is `[name, a, b]`: the numbers choose what it happens to.
import { views } from '../../projections/registry.ts';
import { settle } from './effects.ts';

const SECOND = 1000;
const HOUR = 3600 * SECOND;

const pick = (list, n) => list[n % list.length];

/** A step on one element of a list, which does nothing while the list is empty. */
const on = (list, act) => (world, checker, a, b) => {
  const chosen = pick(list(world, a, b), a);
  return chosen === undefined ? undefined : act(chosen, { world, checker, commands: world.commands, n: b });
};

const shownSources = ({ store }) => store.view(views.sources);
const writable = (world) => shownSources(world).filter(({ readOnly }) => !readOnly);
const itemsOf = ({ store }, source) => store.view(views.conversation, { source });
const shownItems = (world) => shownSources(world).flatMap(({ uuid }) => itemsOf(world, uuid));
const shownFiles = (world) => shownItems(world).filter(({ kind, onServer }) => kind === 'file' && onServer);
const outbox = ({ store }) => store.view(views.outbox);
const me = ({ store }) => store.view(views.status).journalist.uuid;
const liveSources = ({ server }) => server.listedSources();
const liveItems = (world) => liveSources(world).flatMap(({ items }) => [...items]);
const exchanges = ({ wire }) => wire.inFlight;

const journalist = {
  reply: on(writable, async ({ uuid: source }, { world, checker, commands, n }) => {
    const text = world.unique('reply');
    const queued = commands.reply({ source, text, composed: n % 2 === 0 });
    checker.replied(itemsOf(world, source).find((item) => item.text === text).uuid, source, text, me(world));
    await queued;
  }),
  compose: on(writable, ({ uuid }, { world, commands, n }) =>
    commands.compose({ source: uuid, text: n % 4 ? world.unique('typing') : '' }),
  ),
  star: on(writable, ({ uuid, starred }, { checker, commands }) => {
    checker.starred(uuid, !starred);
    return commands[starred ? 'unstar' : 'star']({ sources: [uuid] });
  }),
  markSeen: on(writable, ({ uuid }, { world, checker, commands }) => {
    const queued = commands.markSeen({ source: uuid });
    checker.saw(
      uuid,
      itemsOf(world, uuid).filter(({ onServer }) => onServer),
      me(world),
    );
    return queued;
  }),
  deleteItem: on(shownItems, (item, { checker, commands }) => {
    checker.deleting([item]);
    return commands.deleteItems({ items: [item.uuid] });
  }),
  deleteConversation: on(shownSources, ({ uuid }, { world, checker, commands }) => {
    checker.deleting(itemsOf(world, uuid));
    return commands.deleteConversation({ source: uuid });
  }),
  deleteSource: on(shownSources, ({ uuid }, { checker, commands }) => {
    checker.deletingSource(uuid);
    return commands.deleteSources({ sources: [uuid] });
  }),
  archive: on(shownSources, ({ uuid, archived, readOnly }, { checker, commands }) => {
    if (archived && readOnly) checker.deletingSource(uuid);
    return archived ? commands.unarchive({ sources: [uuid], confirmed: true }) : commands.archive({ sources: [uuid] });
  }),
  retry: on(
    (world) =>
      outbox(world).filter(
        ({ owner, source }) => owner === me(world) && !world.store.view(views.source, { source })?.readOnly,
      ),
    (row, { checker, commands }) => {
      checker.retrying(row);
      return commands.retryActions({ actions: [row.id] });
    },
  ),
  cancel: on(
    (world) => outbox(world).filter(({ cancellable }) => cancellable),
    (row, { checker, commands }) => {
      checker.cancelling(row);
      return commands.cancelActions({ actions: [row.id] });
    },
  ),
  download: on(shownFiles, ({ uuid }, { commands, n }) =>
    commands[pick(['download', 'download', 'pauseDownload', 'cancelDownload'], n)]({ items: [uuid] }),
  ),
  signIn: on(
    ({ journalists }) => journalists,
    (account, { world }) => world.signIn(account),
  ),
  signOut: (world) => world.withSession(world.commands.signOut()),
  pause: (world) => world.commands.pause(),
  poll: (world) => world.commands.resume(),
};

const elsewhere = {
  newSource: (world) => world.addSource(),
  sourceWrites: on(liveSources, (source, { world, n }) => world.submit(source, n % 3 ? 'message' : 'file')),
  colleagueReplies: on(liveSources, (source, { world }) => world.colleagueReplies(source)),
  colleagueStars: on(liveSources, (source, { world, checker }) => {
    checker.starContested(source.uuid);
    world.server.setStar(source, !source.starred);
  }),
  colleagueReads: on(liveSources, ({ items }, { world }) => world.server.markSeen(world.colleague, items)),
  colleagueDeletesItem: on(
    (world) => liveItems(world).reverse(),
    (item, { world }) => world.server.deleteItem(item),
  ),
  colleagueDeletesSource: on(liveSources, (source, { world, n }) =>
    world.server[n % 2 ? 'deleteSource' : 'markDeleted'](source),
  ),
  /** Takes effect at the next sign-in. */
  upgradeServer(world) {
    world.api = 'v2';
  },
  purge: ({ server }) => server.purge(),
};

const network = {
  /** The answer is late until another step delivers it. */
  arrive: on(exchanges, (exchange, { world }) => world.handle(exchange)),
  arriveAll: (world) => world.wire.inFlight.map((exchange) => world.handle(exchange)),
  complete: on(exchanges, (exchange, { world }) => world.complete(exchange)),
  /** Everything but the late answers goes through, and so overtakes them. */
  async overtake(world) {
    const late = world.wire.inFlight.filter(({ answer }) => answer);
    for (let turn = 0; turn < 4; turn++) {
      for (const exchange of world.wire.inFlight) if (!late.includes(exchange)) world.complete(exchange);
      await settle();
    }
  },
  flush: (world) => world.flush(),
  loseRequest: on(exchanges, (exchange, { n }) => exchange.fail(exchange.answer || n % 2 ? 'timeout' : 'unreachable')),
  loseAnswer: on(exchanges, (exchange, { world }) => {
    world.handle(exchange);
    exchange.fail('connection-lost');
  }),
  serverError: on(exchanges, (exchange, { world }) => world.answerWith(exchange, exchange.answer ? 504 : 500)),
  expireToken: ({ server }) => server.accounts.expireTokens(),
};

const computer = {
  wait: (world, _checker, a) => world.wait(pick([50, 2 * SECOND, 11 * SECOND, 61 * SECOND], a)),
  jumpClock({ clock }, _checker, a) {
    clock.error += pick([-9 * HOUR, -3 * SECOND, 20 * SECOND, 9 * HOUR], a);
  },
  async crash(world, checker, a, b) {
    if (a % 2) for (const exchange of world.wire.inFlight) world.handle(exchange);
    checker.checkReplay();
    await world.start();
    if (b % 4) await world.signIn(world.journalists[0]);
  },
};

export const steps = { ...journalist, ...elsewhere, ...network, ...computer };

/** How much more often than the rest a step is taken. */
export const weights = {
  reply: 4,
  star: 3,
  markSeen: 2,
  deleteItem: 2,
  poll: 4,
  signIn: 2,
  sourceWrites: 2,
  colleagueDeletesItem: 2,
  arrive: 2,
  arriveAll: 3,
  complete: 5,
  overtake: 4,
  flush: 3,
  loseAnswer: 4,
  loseRequest: 2,
  wait: 6,
};

/** Faults stop, each journalist signs in, and everything gets the time that it needs. */
export async function calmDown(world) {
  world.server.purge();
  const owners = new Set([world.journalists[0].uuid, ...outbox(world).map(({ owner }) => owner)]);
  const busy = () =>
    outbox(world).some(({ owner, state }) => owner === me(world) && (state === 'pending' || state === 'sending'));
  // One journalist's action may wait for another's deletion, so the first gets a second turn.
  for (const account of [...world.journalists, world.journalists[0]]) {
    if (!owners.has(account.uuid) && !outbox(world).some(({ owner }) => owner === account.uuid)) continue;
    owners.delete(account.uuid);
    await world.signIn(account);
    await world.wait(12 * SECOND, true);
    for (let minute = 0; minute < 12 && busy(); minute++) await world.wait(60 * SECOND, true);
  }
  await world.commands.resume();
  await world.wait(SECOND, true);
  const fetching = () => world.store.view(views['text-queue']).length + world.store.view(views.status).pendingFiles > 0;
  for (let minute = 0; minute < 12 && fetching(); minute++) await world.wait(60 * SECOND, true);
}
