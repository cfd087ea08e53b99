import { archiveCommands } from './archive.ts';
import type { Command } from './command.ts';
import { deletionCommands } from './deletions.ts';
import { diagnosticCommands } from './diagnostics.ts';
import { exportCommands } from './exports.ts';
import { fileCommands } from './files.ts';
import { lookUpCommands } from './look-up.ts';
import { markCommands } from './marks.ts';
import { outboxCommands } from './outbox.ts';
import { replyCommands } from './replies.ts';
import { sessionCommands } from './session.ts';
import { updateCommands } from './updates.ts';

export const commands = {
  ...sessionCommands,
  ...lookUpCommands,
  ...fileCommands,
  ...replyCommands,
  ...markCommands,
  ...deletionCommands,
  ...outboxCommands,
  ...archiveCommands,
  ...exportCommands,
  ...diagnosticCommands,
  ...updateCommands,
} satisfies Record<string, Command>;

type Method<C> =
  C extends Command<infer Input, infer Output>
    ? (...input: Record<string, never> extends Input ? [input?: Input] : [input: Input]) => Promise<Awaited<Output>>
    : never;

export type Commands = { readonly [Name in keyof typeof commands]: Method<(typeof commands)[Name]> };
