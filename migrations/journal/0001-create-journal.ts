import type { Kysely } from 'kysely';

// A row shows its position and length and nothing else: type, time and subject are inside the sealed payload.
export async function up(db: Kysely<unknown>): Promise<void> {
  await db.schema
    .createTable('events')
    .addColumn('position', 'integer', (column) => column.primaryKey())
    .addColumn('payload', 'blob', (column) => column.notNull())
    .execute();
  await db.schema
    .createTable('profile_keys')
    .addColumn('fingerprint', 'text', (column) => column.primaryKey())
    .addColumn('sealed', 'blob', (column) => column.notNull())
    .execute();
}

export async function down(db: Kysely<unknown>): Promise<void> {
  await db.schema.dropTable('profile_keys').execute();
  await db.schema.dropTable('events').execute();
}
