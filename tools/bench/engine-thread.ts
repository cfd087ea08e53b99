// An engine in a worker thread, as the product runs it, with two more commands: one that does nothing, and one that
// takes a changed record as a round does once the answer has arrived.
import { type MessagePort, parentPort, Worker } from 'node:worker_threads';
import { type Client, createClient } from '../../engine/channel/client.ts';
import { portLink } from '../../engine/channel/port-link.ts';
import { serve } from '../../engine/channel/serve.ts';
import { systemClock } from '../../engine/effects.ts';
import { Recorder } from '../../engine/journal/recorder.ts';
import { openProfile } from '../../engine/open.ts';
import { changesIn } from '../../engine/sync/changes.ts';
import { type ItemRecord, records } from '../../projections/state/records.ts';

export interface BenchCommands {
  nothing(): Promise<void>;
  changeItem(input: { source: string }): Promise<void>;
}

/** Runs in the worker. */
export async function serveEngine(profile: string): Promise<void> {
  const { engine, journal } = await openProfile({ profile });
  const { store } = engine;
  const recorder = new Recorder(journal, store, systemClock);
  const more: BenchCommands = {
    async nothing() {},
    async changeItem({ source }) {
      const {
        type: _,
        position,
        at: __,
        askedAt,
        ...item
      } = store.source(records, source).items.values().next().value as ItemRecord;
      const changed = { ...item, read: !item.read, size: item.size + 1 };
      recorder.record(
        changesIn({ journalists: [], sources: [], items: [changed], rejected: [] }, store, Math.max(askedAt, position)),
      );
    },
  };
  serve({ store, commands: { ...engine.commands, ...more } }, portLink(parentPort as MessagePort));
}

export async function startEngineThread(profile: string): Promise<[Client, BenchCommands]> {
  const client = await createClient(portLink(new Worker(process.argv[1] as string, { argv: ['--engine', profile] })));
  return [client, client.api as unknown as BenchCommands];
}
