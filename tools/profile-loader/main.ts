// npm run load-profile -- DIR --key FILE [--sources N] [--freeze]
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { messageOf } from '../../engine/errors.ts';
import { openProfile } from '../../engine/open.ts';
import { readConfigFile, writeConfig } from '../../engine/profile/config-file.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { between } from '../../frontends/cli/arguments.ts';
import { loadProfile } from './load.ts';
import { shownIn } from './shown.ts';

const FROZEN_SOURCES = 3;

/** Writes down what the profile shows, and takes this computer's path out of it. */
async function freeze(profile: string): Promise<void> {
  const { engine, close } = await openProfile({ profile });
  writeFileSync(join(profile, 'shown.json'), `${JSON.stringify(shownIn(engine.store), null, 1)}\n`);
  await close();
  const paths = profilePaths(profile);
  writeConfig(paths, { ...readConfigFile(paths), keys: ['SUBMISSION_KEY'] });
  rmSync(paths.lock);
}

await new Command('load-profile')
  .description('Make a profile full of invented history.')
  .argument('<DIR>')
  .requiredOption('--key <FILE>', 'a private submission key without a passphrase')
  .option('--sources <N>', 'sources, of twelve items each', between(1, 1e6, 'whole number'), 1000)
  .option('--freeze', "make a small one, as the tests' fixture for today's format")
  .action(async (profile: string, options: { key: string; sources: number; freeze?: boolean }, command: Command) => {
    const frozen = options.freeze ? { sources: FROZEN_SOURCES, samples: true } : {};
    await loadProfile({ profile, ...options, ...frozen }).catch((error: unknown) => command.error(messageOf(error)));
    if (options.freeze) await freeze(profile);
  })
  .parseAsync();
