import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { withEngine } from '../engine.ts';
import { counted } from '../format.ts';
import { note, print } from '../terminal.ts';

export function addFiles(program: Command): void {
  program
    .command('download')
    .description('request, pause or cancel files, or try failed items again; works offline')
    .argument('<ITEM...>', 'uuids, as "show" prints them')
    .addOption(new Option('--pause', 'stop and keep what has arrived; "download" resumes').conflicts('cancel'))
    .option('--cancel', 'stop and drop what has arrived')
    .action((items: string[], { pause, cancel }: { pause?: true; cancel?: true }, command: Command) =>
      withEngine(command, async (client) => {
        if (pause || cancel) {
          const stopped = await client.api[pause ? 'pauseDownload' : 'cancelDownload']({ items });
          const what = pause ? 'paused' : 'cancelled';
          return note(stopped > 0 ? `${counted(stopped, 'download')} ${what}.` : `No download could be ${what}.`);
        }
        const queued = await client.api.download({ items });
        const when = (await client.read('status')).signedIn ? 'now' : 'at the next sync';
        note(queued > 0 ? `${counted(queued, 'item')} will be fetched ${when}.` : 'Already downloaded or requested.');
      }),
    );

  program
    .command('save')
    .summary('write a downloaded file into a folder')
    .description('Write a downloaded file into a folder, unencrypted, and print its path. Nothing is replaced.')
    .argument('<ITEM>', 'uuid, as "show" prints it')
    .requiredOption('--to <DIR>', 'the folder; it is created if need be')
    .option('--as-received', 'leave on any encryption that the source added before sending')
    .addHelpText('after', '\nA file from a source may be malware. Open it only on a computer set aside for that.')
    .action((item: string, { to, asReceived }: { to: string; asReceived?: boolean }, command: Command) =>
      withEngine(command, async ({ api }) => print(await api.save({ item, asReceived, directory: resolve(to) }))),
    );

  program
    .command('open')
    .summary('show a downloaded file in a disposable VM (Qubes)')
    .description('Show a downloaded file in a disposable VM, and wait until that is closed. Needs Qubes OS.')
    .argument('<ITEM>', 'uuid, as "show" prints it')
    .action((item: string, _options: object, command: Command) =>
      withEngine(command, ({ api }) => api.openInViewer({ item })),
    );
}
