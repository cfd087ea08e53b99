// Opens a journal at today's schema. An upgrade either happens whole, or leaves the journal as it was.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statfsSync,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { Migration } from 'kysely';
import { journalMigrations } from '../../migrations/journal/index.ts';
import { messageOf, TipdeskError } from '../errors.ts';
import { type Database, openDatabase } from './database.ts';
import { migrate, schemaVersion } from './migrate.ts';

/** The backup, and a WAL and a journal that may each come to hold everything anew. */
const COPIES_NEEDED = 3;

const backupOf = (path: string): string => `${path}.before-upgrade`;
const unfinishedOf = (path: string): string => `${backupOf(path)}.part`;

function flush(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function freeBytesAt(path: string): number {
  const { bavail, bsize } = statfsSync(path);
  return bavail * bsize;
}

/** The journal is closed, so its WAL has been folded into it. Only a whole copy ever has the backup's name. */
function backUp(path: string, freeBytes: number): void {
  const needed = COPIES_NEEDED * statSync(path).size;
  if (freeBytes < needed) {
    throw new TipdeskError(
      'disk-full',
      `Upgrading this profile needs ${Math.ceil(needed / 2 ** 20)} MiB of free disk space, and ` +
        `${Math.floor(freeBytes / 2 ** 20)} MiB are free. Nothing was changed. Free some space and start again.`,
    );
  }
  try {
    copyFileSync(path, unfinishedOf(path));
    chmodSync(unfinishedOf(path), 0o600);
    flush(unfinishedOf(path));
    renameSync(unfinishedOf(path), backupOf(path));
    flush(dirname(path));
  } finally {
    rmSync(unfinishedOf(path), { force: true });
  }
}

function restore(path: string): void {
  for (const ending of ['-wal', '-shm']) rmSync(path + ending, { force: true });
  flush(dirname(path));
  renameSync(backupOf(path), path);
  flush(dirname(path));
}

async function openMigrated(path: string, migrations: readonly Migration[]): Promise<Database> {
  const database = openDatabase(path);
  try {
    await migrate(database, migrations);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Only for whoever holds the profile's lock. */
export async function openJournalDatabase(
  path: string,
  migrations: readonly Migration[] = journalMigrations,
  freeBytes: (path: string) => number = freeBytesAt,
): Promise<Database> {
  // A backup that is still here means that an upgrade was cut off. Nothing has been journalled since it was made.
  rmSync(unfinishedOf(path), { force: true });
  if (existsSync(backupOf(path))) restore(path);

  const current = openDatabase(path);
  const version = schemaVersion(current);
  if (version === migrations.length) return current;
  current.close();
  if (version === 0 || version > migrations.length) return openMigrated(path, migrations);

  backUp(path, freeBytes(path));
  const upgraded = await openMigrated(path, migrations).catch((error: unknown) => {
    restore(path);
    throw new TipdeskError(
      'profile',
      `Upgrading this profile from journal format ${version} to ${migrations.length} failed: ${messageOf(error)}. ` +
        'It was restored from its backup and nothing was lost. The version of Tipdesk that you had before still opens it.',
    );
  });
  // It would keep whatever is erased from now on.
  rmSync(backupOf(path));
  flush(dirname(path));
  return upgraded;
}
