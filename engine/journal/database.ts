import { closeSync, openSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { systemCode } from '../errors.ts';

export type Database = Sqlite.Database;

export interface Tables {
  events: { position: number; payload: Buffer };
  profile_keys: { fingerprint: string; sealed: Buffer };
}

export const queriesOn = <Schema = Tables>(database: Database): Kysely<Schema> =>
  new Kysely<Schema>({ dialect: new SqliteDialect({ database }) });

export function openDatabase(path: string): Database {
  // SQLite gives the WAL the mode of the database, so the database must be the owner's before SQLite sees it.
  closeSync(openSync(path, 'a', 0o600));
  try {
    return open(path, 'NORMAL');
  } catch (error) {
    if (!systemCode(error).startsWith('SQLITE_IOERR_SHM')) throw error;
    // A full disk has no room for the WAL's index. An exclusive connection keeps that in memory, so reading goes on.
    return open(path, 'EXCLUSIVE');
  }
}

function open(path: string, locking: 'NORMAL' | 'EXCLUSIVE'): Database {
  const database = new Sqlite(path);
  try {
    database.pragma(`locking_mode = ${locking}`);
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = FULL');
    database.pragma('secure_delete = ON');
    database.pragma('temp_store = MEMORY');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
