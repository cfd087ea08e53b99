import type { Migration } from 'kysely';
import * as createJournal from './0001-create-journal.ts';

/** In order. A journal's `user_version` is the number of these that it has had. */
export const journalMigrations: readonly Migration[] = [createJournal];
