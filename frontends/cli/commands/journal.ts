// The commands for support. Their work is loaded only when one runs.

import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { between, repeated } from '../arguments.ts';
import { JSON_OPTION } from './read.ts';
import { withInboxFlags } from './serve.ts';
import { addParam } from './view.ts';

const position = between(0, Number.MAX_SAFE_INTEGER, 'whole number');
const reading = () => import('./journal-read.ts');

const FILE = ['<FILE>', 'an exported journal'] as const;
const FILE_OR_PROFILE = ['[FILE]', "an exported journal (default: the profile's own)"] as const;

export function addJournal(program: Command): void {
  const journal = program.command('journal').description('export the journal for support, and examine one');

  journal
    .command('export')
    .description('write the journal for support, without names, texts, keys or real times')
    .requiredOption('--to <FILE>', 'the file to write')
    .option('--source <SOURCE>', 'print what the file calls this source')
    .option('--pseudonyms', 'print what the file calls every source')
    .option('--unredacted', 'keep everything, the messages too')
    .option('--force', 'replace FILE if it exists')
    .action(async (options, command) => (await import('./journal-export.ts')).exportJournal(options, command));

  journal
    .command('replay')
    .description('print a view as it was; needs no key, profile or network')
    .argument(...FILE)
    .option('--view <NAME>', 'any view that "tipdesk view" lists', 'sources')
    .option('--source <ID>', 'for a view of one source')
    .option('--param <KEY=VALUE>', 'a parameter of the view; may repeat', addParam)
    .option('--at <N>', 'after the event at position N (default: the last)', position)
    .option('--since <M>', 'print what changed after position M instead', position)
    .option('--module <FILE>', 'run the views of your own in this JavaScript module; may repeat', repeated)
    .option(...JSON_OPTION)
    .action(async (file, options) => (await reading()).printReplay(file, options));

  journal
    .command('log')
    .description('list events')
    .argument(...FILE_OR_PROFILE)
    .option('--source <ID>', "only this source's")
    .option('--item <ID>', 'only those that name this item or action')
    .option('--type <TYPE>', 'only those of this type; may repeat', repeated)
    .option('--from <N>', 'from this position', position)
    .option('--to <N>', 'up to this position', position)
    .option(...JSON_OPTION)
    .action(async (file, options, command) => (await reading()).printLog(file, options, command));

  journal
    .command('explain')
    .description("tell an item's, action's or source's story, and why it stands where it does")
    .usage('[options] [FILE] <ID>')
    .argument(...FILE_OR_PROFILE)
    .argument('[ID]', 'as "journal log" or "journal check" prints it, or a designation')
    .option('--at <N>', 'as far as position N', position)
    .option(...JSON_OPTION)
    .action(async (first: string | undefined, second: string | undefined, options, command: Command) => {
      const [file, id] = second === undefined && first && !existsSync(first) ? [undefined, first] : [first, second];
      if (id === undefined) return command.error("error: missing required argument 'ID'");
      return (await reading()).printExplanation(file, id, options, command);
    });

  journal
    .command('check')
    .description('name anomalies, each with its first event; exits 1 if there are any')
    .argument(...FILE_OR_PROFILE)
    .option(...JSON_OPTION)
    .action(async (file, options, command) => (await reading()).printCheck(file, options, command));

  withInboxFlags(journal.command('open'))
    .description('show the inbox read-only, with a timeline; prints its address first')
    .argument(...FILE)
    .action(async (file, flags) => (await reading()).openTimeline(file, flags));
}
