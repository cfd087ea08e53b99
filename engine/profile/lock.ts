// One engine a profile. The lock is the kernel's, taken through SQLite, so it ends with its process however that ends.
// It has a file of its own because closing any descriptor of a file drops a process's locks on it.
import { existsSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { systemCode, TipdeskError } from '../errors.ts';

/** Returns a way to release the lock. */
export function lockProfile(path: string): () => void {
  if (!existsSync(path)) writeFileSync(path, '', { flag: 'a', mode: 0o600 });
  const database = new Sqlite(path, { timeout: 0 });
  try {
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return () => database.close();
  } catch (error) {
    database.close();
    if (!systemCode(error).startsWith('SQLITE_BUSY')) throw error;
    throw new TipdeskError(
      'profile-busy',
      'Another Tipdesk is using this profile and does not answer. Close it first.',
    );
  }
}
