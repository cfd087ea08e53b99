import { LocalCipher } from '../../engine/crypto/local-cipher.ts';
import { systemRandom } from '../../engine/effects.ts';
import { Journal } from '../../engine/journal/journal.ts';
import { profileKey } from '../../engine/journal/profile-key.ts';
import { openJournalDatabase } from '../../engine/journal/upgrade.ts';
import { readConfig } from '../../engine/profile/layers.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { elapsedMs } from './stopwatch.ts';

/** The baseline of a start: reading and unsealing every row, with the code loaded and the key already open. */
export async function readRowsMs(profile: string): Promise<number> {
  const paths = profilePaths(profile);
  const database = await openJournalDatabase(paths.journal);
  const key = await profileKey(database, new LocalCipher({ config: readConfig(paths), passphrases: [] }), systemRandom);
  const journal = new Journal(database, key, systemRandom);
  return elapsedMs(() => [...journal.read()]).finally(() => database.close());
}
