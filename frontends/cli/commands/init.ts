import type { Command } from 'commander';
import { profileOf } from '../engine.ts';
import { note } from '../terminal.ts';

export function addInit(program: Command): void {
  program
    .command('init')
    .summary('create a profile for one SecureDrop instance')
    .description('Create a profile. It keeps the path of each key, never the key. Needs no network.')
    .requiredOption('--server <URL>', 'address of the Journalist Interface')
    .requiredOption(
      '--key <FILE>',
      'private submission key, armored or binary; repeat for older keys',
      (key, keys: string[] = []) => [...keys, key],
    )
    .addHelpText('after', '\nExample:\n  tipdesk init --server https://securedrop.example.org --key submission.sec.asc')
    .action(async ({ server, key }: { server: string; key: string[] }, command: Command) => {
      const { createProfile } = await import('../../../engine/profile/create.ts');
      const fingerprints = await createProfile(profileOf(command), { server, keys: key });
      note(`Created a profile in ${profileOf(command)}, sealed to ${fingerprints.join(' and ')}.`);
      note('Next: "tipdesk serve" for the inbox, or "tipdesk sync --user NAME".');
    });
}
