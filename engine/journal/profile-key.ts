// The profile key is stored only encrypted to the submission keys, so whoever can read submissions can open the
// profile, and nobody else.
import type { Cipher } from '../crypto/cipher.ts';
import { KEY_BYTES } from '../crypto/seal.ts';
import type { Random } from '../effects.ts';
import { TipdeskError } from '../errors.ts';
import { type Database, queriesOn } from './database.ts';

/** Opens the profile key, or makes one for a new journal, and seals it to each configured key that lacks it. */
export async function profileKey(database: Database, cipher: Cipher, random: Random): Promise<Uint8Array> {
  const db = queriesOn(database);
  const rows = await db.selectFrom('profile_keys').selectAll().execute();
  const fingerprints = await cipher.fingerprints();
  const usable = rows.find(({ fingerprint }) => fingerprints.includes(fingerprint));
  if (rows.length > 0 && !usable) {
    throw new TipdeskError(
      'bad-key',
      `Wrong key: this profile is sealed to ${rows.map((row) => row.fingerprint).join(' and ')}, but the configured ` +
        `key is ${fingerprints.join(' and ')}. Nothing was changed. Add the profile's key to the configuration.`,
    );
  }
  const key = usable ? await cipher.openSecret(usable.sealed) : random(KEY_BYTES);
  for (const fingerprint of fingerprints) {
    if (rows.some((row) => row.fingerprint === fingerprint)) continue;
    const sealed = Buffer.from(await cipher.sealSecret(key, fingerprint));
    await db.insertInto('profile_keys').values({ fingerprint, sealed }).execute();
  }
  return key;
}
