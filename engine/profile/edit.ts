// Changes config.json. What is written is valid, and its keys open the profile.
import { isDeepStrictEqual } from 'node:util';
import type { Settings } from '../../migrations/config/index.ts';
import { fingerprintOf } from '../crypto/encrypt.ts';
import { LocalCipher } from '../crypto/local-cipher.ts';
import { readKeyFile } from '../crypto/read-key-file.ts';
import { systemRandom } from '../effects.ts';
import { messageOf, TipdeskError } from '../errors.ts';
import { dropOtherCopies, profileKey, sealedTo, withSealedKeys } from '../journal/profile-key.ts';
import { type Config, configSchema, settingFaults } from './config.ts';
import { readConfigFile, writeConfig } from './config-file.ts';
import { configOf } from './layers.ts';
import type { ProfilePaths } from './paths.ts';
import { absolutePath } from './setting-paths.ts';

export interface Edited {
  /** The fingerprints of the keys that gained a copy of the profile key, and of those that lost theirs. */
  readonly sealed: readonly string[];
  readonly unsealed: readonly string[];
}

const KEY_SETTINGS = ['keys', 'fingerprints', 'gnupgHome', 'gpgDomain', 'replyKey'];
const NO_KEY_CHANGE: Edited = { sealed: [], unsealed: [] };

const refused = (cause: string): TipdeskError => new TipdeskError('refused', `Nothing was changed. ${cause}`);

function checked(paths: ProfilePaths, settings: Settings): Config {
  try {
    return configOf(paths, settings, {}, 'The result');
  } catch (error) {
    const advice = 'Several settings can change at once, and an empty value removes one: tipdesk config set A=VALUE B=';
    throw refused(`${messageOf(error)} ${advice}`);
  }
}

/** New copies are made before `write`, and old ones go after it, so the profile opens wherever this is cut off. */
async function changeKeys(
  paths: ProfilePaths,
  config: Config,
  cipher: LocalCipher,
  write: () => void,
): Promise<Edited> {
  const wanted = await cipher.fingerprints();
  if (config.keys.length === 0) await cipher.unlock();
  const edited = await withSealedKeys(paths, async (database) => {
    const before = await sealedTo(database);
    if (before.length > 0 && !before.some((fingerprint) => wanted.includes(fingerprint))) {
      throw refused(
        `That would lock the profile: it is sealed to ${before.join(' and ')}, and none of these would be left. ` +
          'Add the new key first (tipdesk config add-key), and remove the old one after that.',
      );
    }
    const sealed = wanted.filter((fingerprint) => !before.includes(fingerprint));
    const unsealed = before.filter((fingerprint) => !wanted.includes(fingerprint));
    // It also proves that a key which stays can open the profile.
    if (sealed.length + unsealed.length > 0) await profileKey(database, cipher, systemRandom, paths.files);
    write();
    if (unsealed.length > 0) await dropOtherCopies(database, wanted);
    return { sealed, unsealed };
  });
  if (!edited) write();
  return edited ?? NO_KEY_CHANGE;
}

/** A change to `undefined` removes the setting. */
export async function editConfig(
  paths: ProfilePaths,
  changes: Settings,
  passphrases: readonly string[] = [],
): Promise<Edited> {
  const file = readConfigFile(paths);
  const settings = Object.fromEntries(Object.entries({ ...file, ...changes }).filter(([, set]) => set !== undefined));
  const config = checked(paths, settings);
  const write = (): void => {
    // Opening a key takes a while, and may wait for a prompt.
    if (!isDeepStrictEqual(readConfigFile(paths), file)) throw refused('The file changed meanwhile. Try again.');
    writeConfig(paths, settings);
  };
  // Without Qubes, a key qube that QubesDB named is gone.
  const mayLoseKeyQube = 'qubes' in changes && config.keys.length === 0;
  if (!mayLoseKeyQube && !KEY_SETTINGS.some((name) => name in changes)) {
    write();
    return NO_KEY_CHANGE;
  }
  const cipher = new LocalCipher({ config, passphrases });
  return changeKeys(paths, config, cipher, write).finally(() => cipher.close());
}

const asFingerprint = (text: unknown): string | undefined => configSchema.shape.replyKey.safeParse(text).data;
const fingerprintsIn = async (path: string): Promise<string[]> => (await readKeyFile(path)).map(fingerprintOf);

function listed(file: Settings, name: 'keys' | 'fingerprints'): string[] {
  const [fault] = settingFaults({ [name]: file[name] });
  if (fault) throw refused(`Mend this first, with tipdesk config set: ${fault}.`);
  return (file[name] ?? []) as string[];
}

/** The changes that add a key file, or a fingerprint where gpg holds the keys. Replies go to a `current` key alone. */
export async function addingKey(paths: ProfilePaths, key: string, current: boolean): Promise<Settings> {
  const file = readConfigFile(paths);
  const fingerprint = asFingerprint(key);
  if (fingerprint) {
    const others = listed(file, 'fingerprints').filter((each) => asFingerprint(each) !== fingerprint);
    return { fingerprints: [...others, fingerprint], ...(current && { replyKey: fingerprint }) };
  }
  const path = absolutePath(key, process.cwd());
  const held = await fingerprintsIn(path);
  if (current && held.length > 1) throw refused('That file holds several keys. Add it, then set replyKey to one.');
  const others = listed(file, 'keys').filter((each) => absolutePath(each, paths.directory) !== path);
  return { keys: [...others, path], ...(current && { replyKey: held[0] }) };
}

/** The changes that remove a key, named by its file or its fingerprint. The file need not exist any more. */
export async function removingKey(paths: ProfilePaths, key: string): Promise<Settings> {
  const file = readConfigFile(paths);
  const fingerprint = asFingerprint(key);
  const name = listed(file, 'keys').length > 0 ? 'keys' : 'fingerprints';
  const heldBy = async (entry: string): Promise<(string | undefined)[]> =>
    name === 'keys' ? fingerprintsIn(absolutePath(entry, paths.directory)).catch(() => []) : [asFingerprint(entry)];
  const [before, kept] = [listed(file, name), [] as string[]];
  for (const entry of before) {
    const named = fingerprint
      ? (await heldBy(entry)).includes(fingerprint)
      : entry === key || absolutePath(entry, paths.directory) === absolutePath(key, process.cwd());
    if (!named) kept.push(entry);
  }
  // A key that was taken out of the file by hand still has its copy of the profile key.
  const hasCopy = fingerprint && (await withSealedKeys(paths, sealedTo))?.includes(fingerprint);
  if (kept.length === before.length && !hasCopy) {
    throw refused(`That is none of this profile's keys. They are: ${before.join(', ') || 'not named in the file'}.`);
  }
  if (kept.length === 0 && name === 'keys') throw refused('That would lock the profile: it is its only key.');
  const replyKey = asFingerprint(file.replyKey);
  if (replyKey && kept.length > 0 && !(await Promise.all(kept.map(heldBy))).flat().includes(replyKey)) {
    throw refused('Replies go to that key. Choose another first: tipdesk config add-key KEY --current');
  }
  return { [name]: kept };
}
