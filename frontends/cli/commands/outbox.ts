import type { Command } from 'commander';
import type { OutboxRow } from '../../../engine/channel/api.ts';
import { refuseUnknownSubcommands } from '../arguments.ts';
import { withEngine } from '../engine.ts';
import { counted, localTime, shorten } from '../format.ts';
import { note, oneLine } from '../terminal.ts';
import { JSON_OPTION, printList } from './read.ts';

function formatAction(row: OutboxRow): string {
  const facts = [
    `${row.kind} ${row.designation}`,
    `by ${row.ownerName ?? 'a deleted account'}`,
    row.state,
    row.tries > 0 && counted(row.tries, 'try', 'tries'),
    row.nextTryAt && `next try ${localTime(row.nextTryAt)}`,
    row.id,
  ];
  const wrote = row.state === 'needs-confirmation';
  const problem = wrote
    ? 'The source has written since. Read it; then retry to delete it, or cancel.'
    : row.lastError?.message;
  const lines = [
    facts.filter(Boolean).join(' · '),
    row.text && `  │ ${shorten(row.text)}`,
    problem && `  ! ${problem}`,
  ];
  return lines.flatMap((line) => (line ? [oneLine(line)] : [])).join('\n');
}

export function addOutbox(program: Command): void {
  const outbox = program
    .command('outbox')
    .description('list, retry or cancel the actions that have not been sent')
    .option(...JSON_OPTION)
    .action(({ json }: { json?: boolean }, command: Command) =>
      withEngine(command, async (client) => {
        printList(
          await client.read('outbox'),
          json,
          (rows) => rows.map(formatAction).join('\n'),
          'The outbox is empty.',
        );
      }),
    );

  for (const [verb, description, done] of [
    ['retry', 'try actions again; confirms a deletion that stopped to ask', 'Queued again.'],
    ['cancel', 'take back actions that have not been sent; a reply is erased', 'Cancelled.'],
  ] as const) {
    outbox
      .command(verb)
      .description(description)
      .argument('<ACTION...>', 'ids, as "outbox" prints them')
      .action((actions: string[], _options: object, command: Command) =>
        withEngine(command, async ({ api }) => {
          await api[`${verb}Actions`]({ actions });
          note(done);
        }),
      );
  }
  refuseUnknownSubcommands(outbox);
}
