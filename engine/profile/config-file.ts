// Reads and writes config.json. Whoever reads it sees an old file or a new one, whole, even after a power cut.
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { type ConfigMigration, configMigrations, type Settings } from '../../migrations/config/index.ts';
import { messageOf, systemCode, TipdeskError } from '../errors.ts';
import { configSchema } from './config.ts';
import { decodeText } from './decode-text.ts';
import { syntaxFault } from './json-syntax.ts';
import type { ProfilePaths } from './paths.ts';

export interface ConfigFormat {
  readonly migrations: readonly ConfigMigration[];
  isValid(settings: Settings): boolean;
}

const TODAY: ConfigFormat = {
  migrations: configMigrations,
  isValid: (settings) => configSchema.safeParse(settings).success,
};

function readText({ config, directory }: ProfilePaths): string {
  try {
    return decodeText(readFileSync(config));
  } catch (error) {
    const code = systemCode(error);
    throw new TipdeskError(
      'profile',
      code === 'ENOENT' || code === 'ENOTDIR'
        ? `There is no profile in ${directory}. Create one with: tipdesk init --server URL --key FILE`
        : `${config} could not be read (${code}). Check that it is a file, and yours.`,
    );
  }
}

function parse(paths: ProfilePaths): Settings {
  const text = readText(paths);
  const fault = /[\ufffd\0]/.test(text) ? 'it is in an unknown encoding. Save it as UTF-8' : syntaxFault(text);
  if (!fault) return JSON.parse(text);
  throw new TipdeskError('profile', `${paths.config} could not be read as JSON: ${fault}. Mend it in a text editor.`);
}

/** The file's settings in today's format, not yet validated. An older file is rewritten, if the result is valid. */
export function readConfigFile(paths: ProfilePaths, { migrations, isValid }: ConfigFormat = TODAY): Settings {
  let settings: Settings = { version: 1, ...parse(paths) };
  const [found, newest] = [settings.version, migrations.length + 1];
  const refuse = (code: 'profile' | 'newer-version', cause: string, advice: string): TipdeskError =>
    new TipdeskError(code, `${paths.config} ${cause}. It was not changed. ${advice}.`);
  if (typeof found !== 'number' || !Number.isInteger(found) || found < 1) {
    const advice = `Write it as a whole number from 1 to ${newest}, without quotes`;
    throw refuse('profile', 'has a "version" that names no format', advice);
  }
  if (found > newest) {
    const cause = `was written by a newer version of Tipdesk (format ${found}; this version reads up to ${newest})`;
    throw refuse('newer-version', cause, 'Upgrade Tipdesk to open it');
  }
  try {
    for (const migrate of migrations.slice(found - 1)) settings = { ...migrate(settings), version: newest };
  } catch (error) {
    const cause = `could not be upgraded from format ${found} to ${newest}: ${messageOf(error)}`;
    throw refuse('profile', cause, 'The version of Tipdesk that you had before still reads it');
  }
  try {
    if (found < newest && isValid(settings)) writeConfig(paths, settings);
  } catch (error) {
    // A full or read-only disk must not keep anyone from reading. The next start tries again.
    if (!systemCode(error)) throw error;
  }
  return settings;
}

export function writeConfig({ config }: ProfilePaths, settings: Settings): void {
  // A link to a file that is kept elsewhere stays a link.
  const target = existsSync(config) ? realpathSync(config) : config;
  const unfinished = `${target}.${process.pid}.new`;
  try {
    writeFileSync(unfinished, `${JSON.stringify(settings, null, 2)}\n`, { mode: 0o600, flush: true });
    renameSync(unfinished, target);
  } catch (error) {
    rmSync(unfinished, { force: true });
    throw error;
  }
  const folder = openSync(dirname(target), 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}
