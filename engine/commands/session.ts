import * as z from 'zod';
import { session } from '../../projections/state/session.ts';
import { drain, type SyncReport } from '../sync/drain.ts';
import { command } from './command.ts';

const nothing = z.strictObject({});
const credential = z.string().min(1).max(1000);

export const sessionCommands = {
  /** With `sync: false` the first round waits for the `sync` command or the next poll. */
  signIn: command(
    z.strictObject({ username: credential, passphrase: credential, code: credential, sync: z.boolean().default(true) }),
    async ({ sessions, queue }, { sync, ...credentials }): Promise<{ journalist: string }> => {
      const { journalist } = await sessions.signIn(credentials);
      if (sync) void queue.rounds.request();
      return { journalist };
    },
  ),

  /** `revoked` is false if the server could not be told. The token is forgotten either way. */
  signOut: command(
    nothing,
    async ({ sessions }): Promise<{ revoked: boolean }> => ({ revoked: await sessions.signOut() }),
  ),

  /** Sends the outbox at once, syncs, and returns when messages and requested files (`files`: all) are in. */
  sync: command(
    z.strictObject({ files: z.boolean().default(false) }),
    (context, { files }): Promise<SyncReport> => drain(context, context.queue, files),
  ),

  /** Stops all traffic, and stays signed in. */
  pause: command(nothing, async ({ store, recorder, queue }): Promise<void> => {
    if (!queue.connection || store.state(session).paused) return;
    recorder.record([{ type: 'QueuePaused' }]);
    await queue.interrupt({ code: 'interrupted', message: 'Syncing was paused.', status: null });
  }),

  resume: command(nothing, ({ store, recorder, queue }): void => {
    queue.clearFault();
    if (store.state(session).paused) recorder.record([{ type: 'QueueResumed' }]);
    if (queue.connection) void queue.rounds.request();
  }),
};
