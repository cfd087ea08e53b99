// The settings as they are shown: with where each comes from, without passwords, and even if some are wrong.
import type { Settings } from '../../migrations/config/index.ts';
import { messageOf } from '../errors.ts';
import { CONFIG_VERSION, conflicts, parseSettings, SETTING_NAMES, type SettingName, settingFaults } from './config.ts';
import { readConfigFile } from './config-file.ts';
import { type Layered, layerSettings } from './layers.ts';
import type { ProfilePaths } from './paths.ts';
import { hidePasswords } from './setting-faults.ts';
import { withAbsolutePaths } from './setting-paths.ts';

export interface Overview {
  /** `value` is null where a setting is not set, or not valid. */
  readonly settings: Record<SettingName, { readonly value: unknown; readonly from: string }>;
  readonly faults: readonly string[];
}

const INVALID = 'file, not valid';

const shown = (value: unknown): unknown =>
  Array.isArray(value) ? value.map(shown) : typeof value === 'string' ? hidePasswords(value) : (value ?? null);

export function overviewOf(paths: ProfilePaths, flags: Settings = {}): Overview {
  const file = withAbsolutePaths(readConfigFile(paths), paths.directory);
  const faults = settingFaults({ ...file, ...flags });
  const sound = Object.fromEntries(
    Object.entries(file).filter(([name, value]) => settingFaults({ [name]: value }).length === 0),
  );
  let layered: Layered;
  try {
    layered = layerSettings(sound, paths.config, process.env, flags);
    if (faults.length === 0) faults.push(...conflicts(layered.config));
  } catch (error) {
    faults.push(messageOf(error).replace(/\.$/, ''));
    layered = { config: parseSettings({ ...sound, ...flags, version: CONFIG_VERSION }, paths.config), outside: {} };
  }
  const rowOf = (name: SettingName) => {
    if (name in file && !(name in sound || name in flags)) return { value: null, from: INVALID };
    const inFile = name in file && !(name in flags);
    const from = flags[name] !== undefined ? 'flag' : (layered.outside[name] ?? (inFile ? 'file' : 'default'));
    return { value: shown(layered.config[name]), from };
  };
  const settings = Object.fromEntries(SETTING_NAMES.map((name) => [name, rowOf(name)]));
  return { settings: settings as Overview['settings'], faults };
}
