// Settings as they are typed on a command line, where everything is text and paths start from the working folder.
import * as z from 'zod';
import type { Settings } from '../../migrations/config/index.ts';
import { TipdeskError } from '../errors.ts';
import { configSchema, SETTING_NAMES, type SettingName, settingFaults } from './config.ts';
import { hidePasswords, unknownSetting } from './setting-faults.ts';
import { absolutePath, withAbsolutePaths } from './setting-paths.ts';

const wrong = (fault: string): TipdeskError => new TipdeskError('invalid', `${fault}. Nothing was changed.`);

export function settingNamed(name: string): SettingName {
  if (name === 'version') throw wrong('version: is the format of the file, which only Tipdesk changes');
  const known = SETTING_NAMES.find((each) => each === name);
  if (!known) throw wrong(unknownSetting(name, SETTING_NAMES));
  return known;
}

/** Words parted by spaces, where quotes keep a word whole. No shell ever sees them. */
const wordsOf = (text: string): string[] =>
  (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));

function listOf(name: SettingName, text: string): unknown {
  if (!text.trimStart().startsWith('[')) return name === 'proxyCommand' ? wordsOf(text) : [text];
  try {
    return JSON.parse(text);
  } catch {
    throw wrong(`${name}: starts like a JSON array, but is not one`);
  }
}

function typed(name: SettingName, words: readonly string[]): unknown {
  const { type } = z.toJSONSchema(configSchema.shape[name], { io: 'input' });
  const [text = ''] = words;
  if (type === 'array') return words.length > 1 ? words : listOf(name, text);
  if (words.length > 1) throw wrong(`${name}: takes one value. Put one with spaces in quotes`);
  if (type === 'boolean' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  return (type === 'number' || type === 'integer') && /^-?\d+(\.\d+)?$/.test(text.trim()) ? Number(text) : text;
}

/** One valid setting. An empty value gives `undefined`, which stands for leaving the setting out. */
export function settingFrom(name: string, words: readonly string[]): Settings {
  const known = settingNamed(name);
  if (words.join('') === '') return { [known]: undefined };
  const setting = withAbsolutePaths({ [known]: typed(known, words) }, process.cwd());
  const faults = settingFaults(setting);
  if (faults.length > 0) throw wrong(faults.join('; '));
  if (known !== 'projections') return setting;
  // Elsewhere a module keeps the name that it was given, and is looked for in the profile.
  return { projections: (setting.projections as string[]).map((path) => absolutePath(path, process.cwd())) };
}

/** From `KEY=VALUE` pairs. A list grows when its key is repeated. `removable` are unknown keys that may be left out. */
export function settingsFrom(pairs: readonly string[], removable: readonly string[] = []): Settings {
  const settings: Record<string, unknown> = {};
  for (const pair of pairs) {
    const [, name, text = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name) throw wrong(`${hidePasswords(pair)}: write it as KEY=VALUE`);
    const value = !text && removable.includes(name) ? undefined : settingFrom(name, [text])[name];
    const earlier = settings[name];
    const grows = Array.isArray(earlier) && Array.isArray(value) && name !== 'proxyCommand';
    settings[name] = grows ? [...earlier, ...value] : value;
  }
  return settings;
}
