import { spawn } from 'node:child_process';
import type { Command } from 'commander';
import { type Connected, openLink } from '../../../engine/channel/connect.ts';
import type { Inbox, InboxOptions } from '../../web/server/inbox.ts';
import { PORT_OPTION } from '../arguments.ts';
import { connector, profileOf, withClient } from '../engine.ts';
import { isInterrupted } from '../interrupt.ts';
import { note, print } from '../terminal.ts';

export interface InboxFlags {
  readonly port?: number;
  readonly open: boolean;
}

export const withInboxFlags = (command: Command): Command =>
  command.option(...PORT_OPTION).option('--no-open', 'only print the address; open no browser');

function openBrowser(url: string): void {
  spawn(process.platform === 'darwin' ? 'open' : 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => note('No browser could be started. Open the address above in one.'))
    .unref();
}

/** Starts the web server, prints its address and opens it. */
export async function showInbox({ port = 0, open }: InboxFlags, options: Omit<InboxOptions, 'port'>): Promise<Inbox> {
  const { startInbox } = await import('../../web/server/inbox.ts');
  const inbox = await startInbox({ port, ...options });
  print(inbox.url);
  if (open) openBrowser(inbox.launchUrl());
  return inbox;
}

interface Frontend {
  /** Settles if the frontend ends by itself. */
  readonly done?: Promise<void>;
  close(): void;
}

/** Runs a frontend until it is done or interrupted. If the engine that it attached to ends, it takes the profile over. */
export async function keepEngine(connect: () => Promise<Connected>, start: () => Promise<Frontend>): Promise<void> {
  let frontend: Frontend | undefined;
  let done = false;
  try {
    while (!done && !isInterrupted()) {
      done = await withClient(await connect(), async (client) => {
        const again = frontend !== undefined;
        frontend ??= await start();
        // Update notices are no reason to keep a journalist from the inbox.
        client.api.inboxLaunched({ again }).catch(() => {});
        return Promise.race([
          client.closed.then(() => false),
          ...(frontend.done ? [frontend.done.then(() => true)] : []),
        ]);
      });
    }
  } finally {
    frontend?.close();
  }
}

export function addServe(program: Command): void {
  withInboxFlags(program.command('serve'))
    .summary('open the inbox in a browser')
    .description(
      'Run the engine and the web inbox until Ctrl-C. Prints the address first; it works for this launch only.',
    )
    .action((flags: InboxFlags, command: Command) =>
      keepEngine(connector(command, true), async () => {
        const inbox = await showInbox(flags, {
          openLink: () => openLink(profileOf(command)),
          context: () => ({ demo: null }),
        });
        note('Whoever has that address can read your conversations. Ctrl-C signs out and stops.');
        return inbox;
      }),
    );
}
