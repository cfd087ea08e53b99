#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import type { ProblemCode } from '../../engine/channel/api.ts';
import { toError } from '../../engine/errors.ts';
import { VERSION } from '../../engine/version.ts';
import { repeated, withQuotingHint } from './arguments.ts';
import { addActions } from './commands/actions.ts';
import { addBridge } from './commands/bridge.ts';
import { addConfig } from './commands/config.ts';
import { addDemo } from './commands/demo.ts';
import { addDoctor } from './commands/doctor.ts';
import { addExports } from './commands/exports.ts';
import { addFiles } from './commands/files.ts';
import { addGtk } from './commands/gtk.ts';
import { addInit } from './commands/init.ts';
import { addJournal } from './commands/journal.ts';
import { addOutbox } from './commands/outbox.ts';
import { addProxy } from './commands/proxy.ts';
import { addReading } from './commands/read.ts';
import { addServe } from './commands/serve.ts';
import { addSync } from './commands/sync.ts';
import { addUpdates } from './commands/updates.ts';
import { addView } from './commands/view.ts';
import { isInterrupted } from './interrupt.ts';
import { note } from './terminal.ts';

const FAILED = 1;
const WRONG_USAGE = 2;
const EXIT_STATUS: Partial<Record<ProblemCode, number>> = {
  invalid: WRONG_USAGE,
  'confirmation-needed': WRONG_USAGE,
  'sign-in-refused': 3,
  'sign-in-needed': 3,
};

const program = new Command('tipdesk')
  .description("A journalist's client for SecureDrop. Everything but sync works offline.")
  .version(VERSION)
  .option('--profile <DIR>', 'the profile to use (default: tipdesk in $XDG_DATA_HOME or ~/.local/share)')
  .option('--set <KEY=VALUE>', 'override a setting for this run; may repeat', repeated)
  .option('--no-qubes', 'do not assume Qubes; short for --set qubes=false')
  .addOption(
    new Option('--key-passphrase-file <FILE>', 'passphrases of protected keys, one a line, in place of the prompt').env(
      'TIPDESK_KEY_PASSPHRASE_FILE',
    ),
  )
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (text) => note(withQuotingHint(text.trimEnd())) })
  .showHelpAfterError('Add --help to see how it is used.')
  .exitOverride()
  .addHelpText(
    'after',
    `
To look around without a server:
  tipdesk demo

To start with yours:
  tipdesk init --server URL --key FILE
  tipdesk serve

Or without a browser:
  tipdesk sync --user NAME
  tipdesk sources
  tipdesk show "DESIGNATION"

Exit status: 0 done, 1 failed, 2 wrong usage, 3 sign-in refused or needed.`,
  );

const commands = {
  'Setting up:': [addDemo, addInit, addConfig, addDoctor, addUpdates],
  'Inboxes:': [addServe, addGtk],
  'Reading and replying:': [addSync, addReading, addActions, addOutbox],
  'Files:': [addFiles, addExports],
  'For support and developers:': [addJournal, addView, addBridge, addProxy],
};
for (const [heading, group] of Object.entries(commands)) for (const add of group) add(program.commandsGroup(heading));
program.helpCommand(true);

// A reader such as `head` may leave early. The engine still has to close in good order.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = FAILED;
  else if (process.argv.includes('--watch')) process.kill(process.pid, 'SIGHUP');
});

try {
  await program.parseAsync();
} catch (thrown) {
  if (thrown instanceof CommanderError) process.exitCode = thrown.exitCode === 0 ? 0 : WRONG_USAGE;
  else if (!isInterrupted()) {
    const error = toError(thrown);
    note(`tipdesk: ${error.message}`);
    process.exitCode = EXIT_STATUS[error.code] ?? FAILED;
  }
}
