export type Settings = Readonly<Record<string, unknown>>;

/** Returns the settings in the next format. It is pure, and carries over whatever it does not know. */
export type ConfigMigration = (settings: Settings) => Settings;

/** The first leads from format 1 to format 2, and so on. Only ever add to the end. */
export const configMigrations: readonly ConfigMigration[] = [];
