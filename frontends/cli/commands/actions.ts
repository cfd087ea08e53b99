// The commands that queue an action, for the journalist who last signed in. They work offline.
import { text as readAll } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { type Client, TipdeskError } from '../../../engine/channel/client.ts';
import { withEngine } from '../engine.ts';
import { counted } from '../format.ts';
import { ask } from '../prompt.ts';
import { note } from '../terminal.ts';
import { SOURCE_ARGUMENT } from './read.ts';

const SOURCES_ARGUMENT = ['<SOURCE...>', 'uuids, or designations in quotes'] as const;
const YES_OPTION = ['--yes', 'do not ask for confirmation'] as const;

const findSources = ({ api }: Client, names: readonly string[]): Promise<string[]> =>
  Promise.all(names.map((name) => api.findSource({ name })));

async function noteQueued(client: Client, what: string): Promise<void> {
  const { signedIn, unsentActions } = await client.read('status');
  if (unsentActions === 0) return note(what);
  note(`${what} ${signedIn ? 'It is being sent.' : 'It goes out at the next sync.'}`);
}

async function confirm(consequence: string, yes: boolean | undefined): Promise<void> {
  if (yes) return;
  if (!process.stdin.isTTY) throw new TipdeskError('confirmation-needed', `${consequence} Add --yes to confirm.`);
  const [answer = ''] = await ask([{ text: `${consequence} Go on? [y/N] ` }]);
  if (!/^y(es)?$/i.test(answer.trim())) throw new TipdeskError('refused', 'Nothing was changed.');
}

interface DeleteOptions {
  readonly conversation?: boolean;
  readonly item?: string[];
  readonly yes?: boolean;
}

async function queueDeletion(
  client: Client,
  sources: string[],
  { conversation, item, yes }: DeleteOptions,
): Promise<string[]> {
  const rows = (await client.read('sources')).filter(({ uuid }) => sources.includes(uuid));
  const all = counted(
    rows.reduce((sum, row) => sum + row.itemCount, 0),
    'item',
  );
  const what = item
    ? counted(item.length, 'item')
    : conversation
      ? all
      : `${counted(rows.length, 'source')} with ${all}`;
  const where = rows.every(({ readOnly }) => readOnly)
    ? 'at once. The server has no copy'
    : 'for good, here and on the server';
  await confirm(`This deletes ${what} ${where}.`, yes);
  if (item) return client.api.deleteItems({ items: item, source: sources[0] });
  if (!conversation) {
    return client.api.deleteSources({
      sources,
      upTo: Object.fromEntries(rows.map((row) => [row.uuid, row.lastCounter])),
    });
  }
  const queued = rows.map((row) => client.api.deleteConversation({ source: row.uuid, upTo: row.lastCounter }));
  return (await Promise.all(queued)).flat();
}

function addDelete(program: Command): void {
  program
    .command('delete')
    .summary('delete sources, a conversation or items')
    .description('Delete sources with all they sent. If one has written since your last sync, it stops and asks again.')
    .argument(...SOURCES_ARGUMENT)
    .addOption(new Option('--conversation', 'only the items that you have now; the source stays').conflicts('item'))
    .option('--item <ITEM>', 'only this item; may repeat', (item, items: string[] = []) => [...items, item])
    .option(...YES_OPTION)
    .action((names: string[], options: DeleteOptions, command: Command) => {
      if (options.item && names.length > 1) throw new TipdeskError('invalid', '--item takes the items of one source.');
      return withEngine(command, async (client) => {
        const actions = await queueDeletion(client, await findSources(client, names), options);
        if (actions.length === 0) return note('Nothing of it is left here, and there is nothing to tell the server.');
        const when = (await client.read('status')).signedIn ? 'in 10 seconds' : 'at the next sync';
        note(`The deletion goes out ${when}. To undo it before then: tipdesk outbox cancel ${actions.join(' ')}`);
      });
    });
}

function addArchiving(program: Command): void {
  program
    .command('archive')
    .description('keep sources here, read-only, if the server deletes them')
    .argument(...SOURCES_ARGUMENT)
    .action((names: string[], _options: object, command: Command) =>
      withEngine(command, async (client) => {
        await client.api.archive({ sources: await findSources(client, names) });
        note('Archived. Only what has been downloaded can be kept: "sync --files" fetches every file.');
      }),
    );

  program
    .command('unarchive')
    .description('stop keeping sources; erases what the server has deleted')
    .argument(...SOURCES_ARGUMENT)
    .option(...YES_OPTION)
    .action((names: string[], { yes }: { yes?: boolean }, command: Command) =>
      withEngine(command, async (client) => {
        const sources = await findSources(client, names);
        const details = await Promise.all(sources.map((source) => client.read('source', { source })));
        const erases = details.some((detail) => detail?.archived && detail.holdsOnlyCopy);
        if (erases) await confirm('This erases the only copy of what the server has deleted.', yes);
        await client.api.unarchive({ sources, confirmed: erases });
        note(erases ? 'Unarchived and erased.' : 'Unarchived.');
      }),
    );
}

export function addActions(program: Command): void {
  program
    .command('reply')
    .description('write a reply')
    .argument(...SOURCE_ARGUMENT)
    .argument(
      '<TEXT>',
      'the reply, or - to read it from standard input, which other users and the shell history cannot see',
    )
    .addHelpText('after', '\nExample:\n  tipdesk reply "oviparous debtor" "Thank you. Can you tell us more?"')
    .action(async (name: string, given: string, _options: object, command: Command) => {
      const text = given === '-' ? await readAll(process.stdin) : given;
      await withEngine(command, async (client) => {
        await client.api.reply({ source: await client.api.findSource({ name }), text });
        await noteQueued(client, 'The reply is in the outbox.');
      });
    });

  for (const [verb, description, done] of [
    ['star', 'star sources, for every journalist', 'Starred.'],
    ['unstar', 'take the star off sources', 'Unstarred.'],
    ['seen', 'mark conversations seen', 'Marked seen.'],
  ] as const) {
    program
      .command(verb)
      .description(description)
      .argument(...SOURCES_ARGUMENT)
      .action((names: string[], _options: object, command: Command) =>
        withEngine(command, async (client) => {
          const sources = await findSources(client, names);
          if (verb === 'seen') for (const source of sources) await client.api.markSeen({ source });
          else await client.api[verb]({ sources });
          await noteQueued(client, done);
        }),
      );
  }
  addDelete(program);
  addArchiving(program);
}
