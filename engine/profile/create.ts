import { chmodSync, existsSync, mkdirSync, statSync } from 'node:fs';
import { LocalCipher } from '../crypto/local-cipher.ts';
import { systemRandom } from '../effects.ts';
import { systemCode, TipdeskError } from '../errors.ts';
import { profileKey, refuseLostJournal } from '../journal/profile-key.ts';
import { openJournalDatabase } from '../journal/upgrade.ts';
import { CONFIG_VERSION, type Config, type ConfigInput, type Settings } from './config.ts';
import { writeConfig } from './config-file.ts';
import { layerConfig } from './layers.ts';
import { lockProfile } from './lock.ts';
import { profilePaths } from './paths.ts';
import { withAbsolutePaths } from './setting-paths.ts';

export type ProfileSettings = Omit<ConfigInput, 'version'>;

function refuseNonFolder(directory: string): void {
  try {
    // With the slash, a file at the end of the path fails as one in the middle does.
    statSync(`${directory}/`);
  } catch (error) {
    const code = systemCode(error);
    if (code === 'ENOENT') return;
    const why = code === 'ENOTDIR' ? 'a file is in the way' : code;
    throw new TipdeskError('profile', `${directory} cannot hold a profile (${why}). Choose a folder with --profile.`);
  }
}

/** There is no file yet, so a fault is in what the caller gave. */
function configFrom(given: Settings): Config {
  try {
    return layerConfig(given, 'The configuration');
  } catch (error) {
    if (!(error instanceof TipdeskError) || error.code !== 'profile') throw error;
    throw new TipdeskError('invalid', `${error.message} No profile was created.`);
  }
}

/** Creates a profile and returns its keys' fingerprints. Needs no network, and no key's passphrase. */
export async function createProfile(profile: string, settings: ProfileSettings): Promise<string[]> {
  const paths = profilePaths(profile);
  if (existsSync(paths.config)) {
    throw new TipdeskError(
      'profile',
      `There is already a profile in ${paths.directory}, and it was not changed. Choose another folder with --profile.`,
    );
  }
  refuseNonFolder(paths.directory);
  refuseLostJournal(paths);
  const given = withAbsolutePaths({ version: CONFIG_VERSION, ...settings }, process.cwd());
  const config = configFrom(given);
  const cipher = new LocalCipher({ config, passphrases: [] });
  // Unlocking key files would need their passphrases. gpg can tell without one whether it has the private keys.
  if (config.keys.length === 0) await cipher.unlock();
  const fingerprints = await cipher.fingerprints();

  mkdirSync(paths.directory, { recursive: true, mode: 0o700 });
  chmodSync(paths.directory, 0o700);
  const unlock = lockProfile(paths.lock);
  try {
    const database = await openJournalDatabase(paths.journal);
    try {
      await profileKey(database, cipher, systemRandom, paths.files);
    } finally {
      database.close();
    }
    // Last, because a folder with a configuration counts as a profile.
    const held = config.keys.length === 0 ? { fingerprints, gnupgHome: config.gnupgHome } : {};
    writeConfig(paths, { ...given, ...held, server: config.server });
  } finally {
    unlock();
  }
  return fingerprints;
}
