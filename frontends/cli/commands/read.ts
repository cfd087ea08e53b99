// The commands that only read. They need no server.
import type { Command } from 'commander';
import { type Client, TipdeskError } from '../../../engine/channel/client.ts';
import { withEngine } from '../engine.ts';
import { formatConversation, formatHits, formatSources } from '../format.ts';
import { note, print, printJson } from '../terminal.ts';

export const JSON_OPTION = ['--json', 'print JSON, for scripts'] as const;
export const SOURCE_ARGUMENT = ['<SOURCE>', 'uuid, or designation in quotes'] as const;

export function printList<Row>(
  rows: readonly Row[],
  json: boolean | undefined,
  format: (rows: readonly Row[]) => string,
  empty: string,
): void {
  if (json) printJson(rows);
  else if (rows.length > 0) print(format(rows));
  else note(empty);
}

async function showConversation(client: Client, source: string, json = false): Promise<void> {
  const [detail, items] = await Promise.all([
    client.read('source', { source }),
    client.read('conversation', { source }),
  ]);
  if (!detail) throw new TipdeskError('not-found', 'That source has been deleted.');
  if (json) printJson({ ...detail, items });
  else print(formatConversation(detail, items));
}

interface SourcesOptions {
  readonly json?: boolean;
  readonly designation?: string;
  readonly starred?: boolean;
  readonly unread?: boolean;
}

export function addReading(program: Command): void {
  program
    .command('sources')
    .description('list the sources, newest first')
    .option('--designation <TEXT>', 'only those whose designation holds TEXT')
    .option('--starred', 'only starred ones')
    .option('--unread', 'only those with a submission that nobody has seen')
    .option(...JSON_OPTION)
    .action(({ json, ...filter }: SourcesOptions, command: Command) =>
      withEngine(command, async (client) => {
        const empty =
          Object.keys(filter).length > 0 ? 'No source matches.' : 'No sources yet. Run: tipdesk sync --user NAME';
        printList(await client.read('sources', filter), json, formatSources, empty);
      }),
    );

  program
    .command('show')
    .description('print a conversation; marks nothing seen')
    .argument(...SOURCE_ARGUMENT)
    .option(...JSON_OPTION)
    .addHelpText('after', '\nExample:\n  tipdesk show "oviparous debtor"')
    .action((name: string, { json }: { json?: boolean }, command: Command) =>
      withEngine(command, async (client) => showConversation(client, await client.api.findSource({ name }), json)),
    );

  program
    .command('search')
    .description('find words in designations, messages, replies and file names')
    .argument('<TEXT...>', 'words that must all occur; case and accents do not matter')
    .option(...JSON_OPTION)
    .action((words: string[], { json }: { json?: boolean }, command: Command) =>
      withEngine(command, async (client) => {
        printList(await client.read('search', { text: words.join(' ') }), json, formatHits, 'Nothing found.');
      }),
    );
}
