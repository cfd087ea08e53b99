import type { Kysely, Migration } from 'kysely';
import { journalMigrations } from '../../migrations/journal/index.ts';
import { TipdeskError } from '../errors.ts';
import { type Database, queriesOn } from './database.ts';

export const schemaVersion = (database: Database): number =>
  database.pragma('user_version', { simple: true }) as number;

/** Brings the schema up to date. Each migration is one transaction together with the version that records it. */
export async function migrate(database: Database, migrations: readonly Migration[] = journalMigrations): Promise<void> {
  const version = schemaVersion(database);
  if (version > migrations.length) {
    throw new TipdeskError(
      'newer-version',
      `This profile was written by a newer version of Tipdesk (journal format ${version}; this version reads up to ` +
        `${migrations.length}). It was not changed. Upgrade Tipdesk to open it.`,
    );
  }
  for (const [index, migration] of migrations.entries()) {
    if (index < version) continue;
    await queriesOn<unknown>(database)
      .transaction()
      .execute(async (transaction) => {
        await migration.up(transaction as Kysely<unknown>);
        database.pragma(`user_version = ${index + 1}`);
      });
  }
}
