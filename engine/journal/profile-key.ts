// The profile key is stored only encrypted to the submission keys, so whoever can read submissions can open the
// profile, and nobody else. It is made once. Under a new one the stored files would count as strays and be removed,
// so none is made while anything is left that the old one sealed.
import { existsSync, readdirSync, statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import type { Cipher } from '../crypto/cipher.ts';
import { KEY_BYTES } from '../crypto/seal.ts';
import type { Random } from '../effects.ts';
import { systemCode, TipdeskError, toError } from '../errors.ts';
import type { ProfilePaths } from '../profile/paths.ts';
import { type Database, queriesOn, type Tables } from './database.ts';

const RESTORE =
  'Nothing was changed. Restore journal.sqlite from a copy, or make a new profile with --profile and sync.';

const hasContent = (folder?: string): boolean => !!folder && existsSync(folder) && readdirSync(folder).length > 0;
const hasJournal = ({ journal }: ProfilePaths): boolean => !!statSync(journal, { throwIfNoEntry: false })?.size;

/** Call it before the journal is opened, since that would create an empty one. */
export function refuseLostJournal(paths: ProfilePaths): void {
  if (hasJournal(paths) || !hasContent(paths.files)) return;
  throw new TipdeskError('profile', `${paths.journal} is missing or empty, but its files are still there. ${RESTORE}`);
}

async function openAny(copies: readonly Tables['profile_keys'][], cipher: Cipher): Promise<Uint8Array> {
  let failure: unknown;
  for (const { sealed } of copies) {
    try {
      const key = await cipher.openSecret(sealed);
      if (key.length === KEY_BYTES) return key;
    } catch (error) {
      if (!['corrupt', 'no-key'].includes(toError(error).code)) failure ??= error;
    }
  }
  throw failure ?? new TipdeskError('profile', `The profile key in the journal is damaged. ${RESTORE}`);
}

/** Null for a profile that has never had a key. `files` is the folder of its sealed files. Writes nothing. */
export async function openProfileKey(database: Database, cipher: Cipher, files?: string): Promise<Uint8Array | null> {
  const db = queriesOn(database);
  const copies = await db.selectFrom('profile_keys').selectAll().execute();
  if (copies.length === 0) {
    const event = await db.selectFrom('events').select('position').limit(1).executeTakeFirst();
    if (!event && !hasContent(files)) return null;
    throw new TipdeskError('profile', `This profile has content, but its journal has lost the profile key. ${RESTORE}`);
  }
  const fingerprints = await cipher.fingerprints();
  const usable = copies.filter(({ fingerprint }) => fingerprints.includes(fingerprint));
  if (usable.length > 0) return openAny(usable, cipher);
  throw new TipdeskError(
    'bad-key',
    `Wrong key: this profile is sealed to ${copies.map((copy) => copy.fingerprint).join(' and ')}, but the configured ` +
      `key is ${fingerprints.join(' and ')}. Nothing was changed. Add the profile's key with: tipdesk config add-key`,
  );
}

export async function sealedTo(database: Database): Promise<string[]> {
  const copies = await queriesOn(database).selectFrom('profile_keys').select('fingerprint').execute();
  return copies.map(({ fingerprint }) => fingerprint);
}

/** Opens the profile key, or makes one for a new profile, and seals it to each configured key that lacks it. */
export async function profileKey(database: Database, cipher: Cipher, random: Random, files?: string) {
  const key: Uint8Array = (await openProfileKey(database, cipher, files)) ?? random(KEY_BYTES);
  const done = await sealedTo(database);
  for (const fingerprint of await cipher.fingerprints()) {
    if (done.includes(fingerprint)) continue;
    const sealed = Buffer.from(await cipher.sealSecret(key, fingerprint));
    await queriesOn(database).insertInto('profile_keys').values({ fingerprint, sealed }).execute();
  }
  return key;
}

/** Overwrites the copies that are sealed to any other key, in the WAL too. */
export async function dropOtherCopies(database: Database, kept: readonly string[]): Promise<void> {
  database.pragma('secure_delete = ON');
  await queriesOn(database).deleteFrom('profile_keys').where('fingerprint', 'not in', kept).execute();
  database.pragma('wal_checkpoint(TRUNCATE)');
}

/** Reaches the sealed copies without the profile's lock, so also beside an engine. Null if there is no journal yet. */
export async function withSealedKeys<Value>(
  paths: ProfilePaths,
  work: (database: Database) => Promise<Value>,
): Promise<Value | null> {
  refuseLostJournal(paths);
  if (!hasJournal(paths)) return null;
  const database = new Sqlite(paths.journal, { fileMustExist: true });
  try {
    database.pragma('synchronous = FULL');
    return await work(database);
  } catch (error) {
    if (!/^SQLITE_(NOTADB|CORRUPT|ERROR)/.test(systemCode(error))) throw error;
    throw new TipdeskError('profile', `${paths.journal} is damaged. ${RESTORE}`);
  } finally {
    database.close();
  }
}
