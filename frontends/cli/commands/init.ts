import type { Command } from 'commander';
import type { ProfileSettings } from '../../../engine/profile/create.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { isOnion, onionNeedsProxy } from '../../../engine/transport/onion.ts';
import { repeated } from '../arguments.ts';
import { profileOf, settingsOf } from '../engine.ts';
import { note } from '../terminal.ts';

type Options = Omit<ProfileSettings, 'keys' | 'fingerprints' | 'proxyCommand'> & {
  key?: string[];
  fingerprint?: string[];
  proxyCommand?: string;
};

async function warnOfOnion(profile: string): Promise<void> {
  const { readConfig } = await import('../../../engine/profile/layers.ts');
  const paths = profilePaths(profile);
  const { server, proxy, proxyCommand, proxyVm } = readConfig(paths);
  if (!server || proxy || proxyCommand || proxyVm || !isOnion(new URL(server))) return;
  note(`Warning: this profile cannot sync yet. ${onionNeedsProxy().message}`);
}

const EXAMPLES = `
Examples:
  tipdesk init --server https://securedrop.example.org --key submission.sec.asc
  tipdesk init --server http://ADDRESS.onion --proxy socks5://127.0.0.1:9050 --fingerprint FPR
  tipdesk init    (on a SecureDrop Workstation, where QubesDB has the settings)`;

export function addInit(program: Command): void {
  program
    .command('init')
    .summary('create a profile for one SecureDrop instance')
    .description('Create a profile. It keeps the path or fingerprint of each key, never the key. Needs no network.')
    .option('--server <URL>', 'address of the Journalist Interface')
    .option('--proxy <URL>', 'SOCKS5 proxy, such as Tor: socks5://127.0.0.1:9050')
    .option('--proxy-command <COMMAND>', 'program to run for each request, with its arguments')
    .option('--proxy-vm <QUBE>', 'qube that runs the proxy')
    .option('--qrexec-client <FILE>', 'program that reaches that qube')
    .option('--key <FILE>', 'private submission key, armored or binary; repeat for older keys', repeated)
    .option('--fingerprint <FPR>', 'submission key that gpg holds; repeat for older keys', repeated)
    .option('--gnupg-home <DIR>', 'key ring that holds those keys')
    .option('--gpg-domain <QUBE>', 'qube that holds those keys (split GPG)')
    .option('--reply-key <FPR>', 'the current key, and the only one of yours that replies are encrypted to')
    .option('--qubes', 'take missing settings from QubesDB, even if Qubes is not detected')
    .addHelpText('after', EXAMPLES)
    .action(async ({ key, fingerprint, proxyCommand, ...settings }: Options, command: Command) => {
      const { createProfile } = await import('../../../engine/profile/create.ts');
      const { settingFrom } = await import('../../../engine/profile/setting-text.ts');
      const flags = {
        ...(proxyCommand && settingFrom('proxyCommand', [proxyCommand])),
        ...(await settingsOf(command)),
      };
      const sealedTo = await createProfile(profileOf(command), {
        ...settings,
        keys: key,
        fingerprints: fingerprint,
        ...flags,
      });
      note(`Created a profile in ${profileOf(command)}, sealed to ${sealedTo.join(' and ')}.`);
      await warnOfOnion(profileOf(command));
      note('Next: "tipdesk serve" for the inbox, or "tipdesk sync --user NAME".');
    });
}
