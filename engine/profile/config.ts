// The configuration file: its one schema, and every default.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { messageOf, systemCode, TipdeskError } from '../errors.ts';
import { decodeText } from './decode-text.ts';
import type { ProfilePaths } from './paths.ts';

export const CONFIG_VERSION = 1;

const serverUrl = z.string().transform((text, context) => {
  const url = URL.parse(text.trim());
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) {
    return url.origin + url.pathname.replace(/(\/api\/v[12])?\/*$/, '');
  }
  context.addIssue('must be the URL of the Journalist Interface, starting with http:// or https://');
  return z.NEVER;
});

export const configSchema = z.strictObject({
  version: z.literal(CONFIG_VERSION),
  server: serverUrl,
  keys: z.array(z.string().min(1)).min(1),
  pollSeconds: z.number().min(1).max(86_400).default(60),
  remoteDeletion: z.enum(['erase', 'ask']).default('erase'),
  downloadRetryLimit: z.int().min(0).max(100).default(3),
  maxUnpackedMiB: z.int().min(1).default(2048),
});

export type Config = z.output<typeof configSchema>;
export type ConfigInput = z.input<typeof configSchema>;

export function parseConfig(value: unknown, where: string): Config {
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > CONFIG_VERSION) {
    throw new TipdeskError(
      'newer-version',
      `${where} was written by a newer version of Tipdesk (format ${version}; this version reads up to ` +
        `${CONFIG_VERSION}). It was not changed. Upgrade Tipdesk to open it.`,
    );
  }
  const result = configSchema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) =>
    path.length ? `${path.join('.')}: ${message}` : message,
  );
  throw new TipdeskError('profile', `${where} is not valid: ${faults.join('; ')}.`);
}

export function readConfig({ config, directory }: ProfilePaths): Config {
  let value: unknown;
  try {
    const text = decodeText(readFileSync(config));
    if (text.includes('\ufffd')) throw new Error('it is in an unknown encoding. Save it as UTF-8.');
    value = JSON.parse(text);
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') {
      throw new TipdeskError(
        'profile',
        `There is no profile in ${directory}. Create one with: tipdesk init --server URL --key FILE`,
      );
    }
    throw new TipdeskError('profile', `${config} could not be read as JSON: ${messageOf(error)}`);
  }
  return parseConfig(value, config);
}

/** Whoever reads the file sees the old one or the new one, whole. */
export function writeConfig({ config }: ProfilePaths, value: ConfigInput): void {
  writeFileSync(`${config}.new`, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${config}.new`, config);
}
