import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { messageOf, systemCode, TipdeskError } from '../errors.ts';
import type { ConfigInput } from './config.ts';
import { decodeText } from './decode-text.ts';
import type { ProfilePaths } from './paths.ts';

/** The file's JSON, not yet validated. */
export function readConfigFile({ config, directory }: ProfilePaths): unknown {
  try {
    const text = decodeText(readFileSync(config));
    if (text.includes('\ufffd')) throw new Error('it is in an unknown encoding. Save it as UTF-8.');
    return JSON.parse(text);
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') {
      throw new TipdeskError(
        'profile',
        `There is no profile in ${directory}. Create one with: tipdesk init --server URL --key FILE`,
      );
    }
    throw new TipdeskError('profile', `${config} could not be read as JSON: ${messageOf(error)}`);
  }
}

/** Whoever reads the file sees the old one or the new one, whole. */
export function writeConfig({ config }: ProfilePaths, value: ConfigInput): void {
  writeFileSync(`${config}.new`, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${config}.new`, config);
}
