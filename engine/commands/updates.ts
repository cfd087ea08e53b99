import * as z from 'zod';
import { command } from './command.ts';

export const updateCommands = {
  /** Called by whatever starts an inbox. Until then the engine checks for no update. */
  inboxLaunched: command(z.strictObject({ again: z.boolean().default(false) }), ({ updates }, { again }): void =>
    updates.inboxLaunched(again),
  ),

  setUpdateChecks: command(z.strictObject({ enabled: z.boolean() }), ({ updates }, { enabled }): void =>
    updates.choose(enabled),
  ),
};
