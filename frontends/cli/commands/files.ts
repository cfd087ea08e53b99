import { resolve } from 'node:path';
import type { Command } from 'commander';
import { withEngine } from '../engine.ts';
import { counted } from '../format.ts';
import { note, print } from '../terminal.ts';

export function addFiles(program: Command): void {
  program
    .command('download')
    .description('request files, or try failed items again; works offline')
    .argument('<ITEM...>', 'uuids, as "show" prints them')
    .action((items: string[], _options: object, command: Command) =>
      withEngine(command, async (client) => {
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
    .addHelpText('after', '\nA file from a source may be malware. Open it only on a computer set aside for that.')
    .action((item: string, { to }: { to: string }, command: Command) =>
      withEngine(command, async ({ api }) => print(await api.save({ item, directory: resolve(to) }))),
    );
}
