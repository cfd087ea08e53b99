// The engine: replays the journal, then keeps it, the views and the job queue going. It does no I/O but through its
// parts, so the simulator runs this very class.
import type { Event } from '../events/index.ts';
import type { Projection } from '../projections/define.ts';
import { builtInProjections } from '../projections/registry.ts';
import { Store, type Unloadable } from '../projections/runtime/store.ts';
import { contents } from '../projections/state/contents.ts';
import { session } from '../projections/state/session.ts';
import { foundCapabilities } from '../projections/views/capabilities.ts';
import { downloads } from '../projections/views/downloads.ts';
import { outbox } from '../projections/views/outbox.ts';
import type { Command, CommandContext } from './commands/command.ts';
import { type Commands, commands } from './commands/index.ts';
import type { Context, Parts } from './context.ts';
import { toError } from './errors.ts';
import { ArchiveReaders } from './export/archive-readers.ts';
import { gatherFrom } from './export/documents.ts';
import { Exports, interruptedExports } from './export/exports.ts';
import { removeObsoleteFiles, wantedFiles } from './files/housekeeping.ts';
import { Queue } from './jobs/queue.ts';
import { Retention } from './jobs/retention.ts';
import { Recorder } from './journal/recorder.ts';
import { Sessions } from './sync/sessions.ts';
import { UpdateChecker } from './updates/checker.ts';

/** What has changed while no engine was running: the token and the jobs are gone, and the keys may be others. */
function sinceLastRun({ store, keyRing }: Context): Event[] {
  const fetches = store.view(downloads);
  const unfinished = [...fetches, ...store.view(outbox)].some(
    ({ state }) => state === 'downloading' || state === 'sending',
  );
  const events: Event[] = unfinished || store.state(session).signIn !== 'signed-out' ? [{ type: 'SignInLost' }] : [];
  for (const { source, uuid: item, error } of fetches) {
    const newKeys = error?.code === 'no-key' && store.source(contents, source).fetches.get(item)?.keyRing !== keyRing;
    if (newKeys || error?.code === 'key-unavailable') events.push({ type: 'DownloadRequested', source, item });
  }
  return [...events, ...interruptedExports(store)];
}

export class Engine {
  readonly store: Store;
  readonly commands: Commands;
  readonly #context: CommandContext;
  readonly #retention: Retention;

  /** `projections` run beside the built-in ones. */
  constructor(parts: Parts, projections: readonly (Projection | Unloadable)[] = []) {
    const store = new Store([...builtInProjections, ...projections]);
    store.apply(parts.journal.load());
    store.set(foundCapabilities, { viewer: Boolean(parts.viewer) });
    const recorder = new Recorder(parts.journal, store, parts.clock);
    const base: Context = { ...parts, store, recorder };
    const queue = new Queue(base);
    const exports = new Exports(base, gatherFrom(base));
    const archives = new ArchiveReaders(exports, parts.clock);
    const updates = new UpdateChecker(base, (error) => queue.fault(error));
    const context: CommandContext = { ...base, queue, exports, archives, updates, sessions: new Sessions(base, queue) };

    // A full disk must not keep a journalist from reading, so neither of these stops the engine.
    const guarded = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        queue.fault(error);
      }
    };
    recorder.recorded.subscribe((entries) =>
      guarded(() => {
        for (const entry of entries) removeObsoleteFiles(entry, store, parts.files);
      }),
    );
    guarded(() => {
      parts.files.keepOnly(wantedFiles(store));
      recorder.record(sinceLastRun(base));
    });

    const bind =
      ({ run }: Command) =>
      async (input: never): Promise<unknown> => {
        try {
          return await run(context, input);
        } catch (error) {
          throw toError(error);
        }
      };
    this.commands = Object.fromEntries(Object.entries(commands).map(([name, each]) => [name, bind(each)])) as Commands;
    this.store = store;
    this.#context = context;
    this.#retention = new Retention(base, (error) => queue.fault(error));
  }

  /** Signs out, and resolves once nothing is running. */
  async close(): Promise<void> {
    this.#context.updates.close();
    await Promise.all([this.#context.exports.close(), this.#context.sessions.signOut()]);
    await this.#context.queue.close();
    await this.#retention.finish();
  }
}
