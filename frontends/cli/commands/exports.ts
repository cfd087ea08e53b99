import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { type Client, type ExportOutcome, type ExportSelection, TipdeskError } from '../../../engine/channel/client.ts';
import { repeated } from '../arguments.ts';
import { withEngine } from '../engine.ts';
import { counted } from '../format.ts';
import { onInterrupt } from '../interrupt.ts';
import { ask } from '../prompt.ts';
import { note, oneLine, print } from '../terminal.ts';

interface Options {
  readonly to?: string;
  readonly drive?: true;
  readonly item?: string[];
  readonly transcriptOnly?: true;
  readonly dryRun?: true;
}

const PASSPHRASE_TRIES = 3;

const itemOption = (verb: string): Option =>
  new Option('--item <ITEM>', `${verb} this file and no transcript; may repeat`).argParser(repeated);

/** Also says what will be left out. */
async function select(client: Client, names: string[], files: ExportSelection['files']): Promise<ExportSelection> {
  const sources = await Promise.all(names.map((name) => client.api.findSource({ name })));
  const selection = { sources, transcript: !Array.isArray(files), files };
  const { leftOut, sources: going } = await client.read('export-preview', selection);
  const found = [...leftOut, ...going.flatMap((source) => source.files)].map(({ item }) => item);
  const stray = Array.isArray(files) ? files.find((item) => !found.includes(item)) : undefined;
  if (stray !== undefined) {
    const where = sources.length > 1 ? 'those conversations' : 'that conversation';
    throw new TipdeskError('not-found', `There is no file ${stray} in ${where}. "tipdesk show" prints each uuid.`);
  }
  for (const { kind, counter, designation, reason, item } of leftOut) {
    note(`Left out: ${kind} ${counter} of ${oneLine(designation)} is ${reason} (${item}).`);
  }
  if (leftOut.length > 0) note(`To include ${counted(leftOut.length, 'more item')}, run "tipdesk sync --files" first.`);
  return selection;
}

/** Ctrl-C cancels the job, also when the engine is another process's and goes on. */
function job({ api }: Client, start: (id: string) => Promise<ExportOutcome>): Promise<ExportOutcome> {
  const id = crypto.randomUUID();
  return onInterrupt(
    () => api.cancelExport({ id }),
    async () => {
      const outcome = await start(id);
      await api.dismissExports({ ids: [id] }).catch(() => {});
      return outcome;
    },
  );
}

function conclude({ state, status, message }: ExportOutcome): void {
  if (state !== 'done') throw new TipdeskError('refused', status ? `${message} (${status})` : message);
  note(message);
}

async function toDrive(client: Client, selection: ExportSelection): Promise<ExportOutcome> {
  const attempt = (passphrase?: string): Promise<ExportOutcome> =>
    job(client, (id) => client.api.exportToDrive({ id, selection, passphrase }));
  const { state, status, message } = await client.read('drive');
  if (state === 'missing' || state === 'error') return { id: '', state: 'failed', status, message };
  if (state === 'ready') return attempt();
  for (let tries = 1; ; tries++) {
    const [passphrase] = await ask([{ text: 'Passphrase of the drive: ', secret: true }]);
    const outcome = await attempt(passphrase);
    if (outcome.status !== 'ERROR_UNLOCK_LUKS' || !process.stdin.isTTY || tries === PASSPHRASE_TRIES) return outcome;
    note(outcome.message);
  }
}

async function exportSources(client: Client, names: string[], options: Options): Promise<void> {
  const selection = await select(client, names, options.item ?? !options.transcriptOnly);
  if (options.dryRun) {
    for (const { transcript, files } of (await client.read('export-preview', selection)).sources) {
      for (const path of [transcript, ...files.map((file) => file.path)]) if (path) print(path);
    }
  } else if (options.to === undefined) conclude(await toDrive(client, selection));
  else {
    const path = resolve(options.to);
    conclude(await job(client, (id) => client.api.exportToFile({ id, selection, path })));
    print(path);
  }
}

export function addExports(program: Command): void {
  program
    .command('export')
    .summary('export transcripts and downloaded files to an archive or an encrypted drive')
    .description('Export the transcript and downloaded files of each source. What has to be left out is listed first.')
    .argument('<SOURCE...>', 'uuids or designations')
    .addOption(
      new Option('--to <FILE.sd-export>', 'write an unencrypted archive; nothing is replaced').conflicts('drive'),
    )
    .option('--drive', 'copy to the encrypted USB drive; its passphrase is asked for, or read from standard input')
    .addOption(itemOption('export').conflicts('transcriptOnly'))
    .option('--transcript-only', 'leave the files out')
    .option('--dry-run', 'list what would go, and export nothing')
    .action((names: string[], options: Options, command: Command) => {
      if (!options.to && !options.drive && !options.dryRun)
        command.error('error: give --to <FILE.sd-export> or --drive');
      return withEngine(command, (client) => exportSources(client, names, options));
    });

  program
    .command('print')
    .description("print each source's transcript, or some of its downloaded files")
    .argument('<SOURCE...>', 'uuids or designations')
    .addOption(itemOption('print'))
    .action((names: string[], { item }: Options, command: Command) =>
      withEngine(command, async (client) => {
        const selection = await select(client, names, item ?? false);
        conclude(await job(client, (id) => client.api.print({ id, selection })));
      }),
    );
}
