import { type Command, InvalidArgumentError } from 'commander';
import { lastValueFrom, tap } from 'rxjs';
import { type Client, TipdeskError } from '../../../engine/channel/client.ts';
import { connector, withClient, withEngine } from '../engine.ts';
import { table } from '../format.ts';
import { isInterrupted } from '../interrupt.ts';
import { print, printJson } from '../terminal.ts';

type Params = Readonly<Record<string, unknown>>;

interface ViewOptions {
  readonly source?: string;
  readonly param?: Params;
  readonly json?: boolean;
  readonly watch?: boolean;
}

/** Collects `--param KEY=VALUE`. A value that is not JSON is text. */
export function addParam(pair: string, params: Params = {}): Params {
  const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (key === undefined) throw new InvalidArgumentError('Write it as KEY=VALUE.');
  try {
    return { ...params, [key]: JSON.parse(value) };
  } catch {
    return { ...params, [key]: value };
  }
}

const paramsOf = async ({ api }: Client, { source, param }: ViewOptions): Promise<Params> =>
  source === undefined ? { ...param } : { ...param, source: await api.findSource({ name: source }) };

/** Outlives the engine that it attached to: it takes the profile over and goes on. */
async function watch(command: Command, name: string, options: ViewOptions): Promise<void> {
  const connect = connector(command, true);
  while (!isInterrupted()) {
    try {
      return await withClient(await connect(), async (client) => {
        const values = client.watch(name, await paramsOf(client, options));
        await lastValueFrom(values.pipe(tap(({ value }) => printJson(value, options.json))));
      });
    } catch (error) {
      if (!(error instanceof TipdeskError) || error.code !== 'disconnected') throw error;
    }
  }
}

export function addView(program: Command): void {
  program
    .command('view')
    .description('print any projection, or list them')
    .argument('[NAME]', 'the view; leave it out to list them')
    .option('--source <SOURCE>', 'for a view of one source')
    .option('--param <KEY=VALUE>', 'a parameter of the view; may repeat', addParam)
    .option('--json', 'print JSON on one line, for scripts')
    .option('--watch', 'print it again after each change, until interrupted')
    .addHelpText('after', '\nExamples:\n  tipdesk view status --watch\n  tipdesk view sources --param sort=oldest')
    .action((name: string | undefined, options: ViewOptions, command: Command) => {
      if (name !== undefined && options.watch) return watch(command, name, options);
      return withEngine(command, async (client) => {
        if (name !== undefined) printJson(await client.read(name, await paramsOf(client, options)), options.json);
        else if (options.json) printJson(client.engine.views, true);
        else print(table(client.engine.views.map((view) => [view.name, view.about])));
      });
    });
}
