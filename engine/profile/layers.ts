// The settings in force: defaults, then the file, the environment, QubesDB and flags. The environment and QubesDB never
// turn a profile away from a server, key files or key ring that its file names, since variables are easily inherited.
import { isDeepStrictEqual } from 'node:util';
import { TipdeskError } from '../errors.ts';
import { readQubesDb } from '../qubes/qubesdb.ts';
import { type Config, configSchema, ensureComplete, parseSettings, type SettingName, type Settings } from './config.ts';
import { readConfigFile } from './config-file.ts';
import type { ProfilePaths } from './paths.ts';
import { withAbsolutePaths } from './setting-paths.ts';

const DEFAULT_PROXY_VM = 'sd-proxy';

/** The variable that stands for each setting, and whether QubesDB may hold it. */
const VARIABLES = {
  replyKey: ['SD_SUBMISSION_KEY_FPR', true],
  gpgDomain: ['QUBES_GPG_DOMAIN', true],
  proxyVm: ['SD_PROXY_VM_NAME', true],
  downloadRetryLimit: ['SD_DOWNLOAD_RETRY_LIMIT', true],
  gnupgHome: ['GNUPGHOME', false],
  server: ['SD_PROXY_ORIGIN', false],
} as const;

type Origins = Partial<Record<SettingName, string>>;

export interface Layered {
  readonly config: Config;
  /** For each value that the environment or QubesDB decided, which of them, and the variable. */
  readonly outside: Origins;
}

type Outside = <Setting extends keyof typeof VARIABLES>(setting: Setting) => Config[Setting] | undefined;

/** Reads a variable only when asked, so one that does not apply can do no harm. Notes each in `heard`. */
const outsideOf =
  (env: NodeJS.ProcessEnv, withQubesDb: boolean, flags: Settings, heard: Origins): Outside =>
  (setting) => {
    // The variable for the reply key adds a fingerprint, so it is the flag for those that silences it.
    if (flags[setting === 'replyKey' ? 'fingerprints' : setting] !== undefined) return undefined;
    const [name, inQubesDb] = VARIABLES[setting];
    const stored = withQubesDb && inQubesDb ? readQubesDb(name, env) : undefined;
    const text = stored ?? env[name]?.trim();
    if (!text) return undefined;
    heard[setting] = `${stored ? 'QubesDB' : 'environment'} ${name}`;
    const result = configSchema.shape[setting].safeParse(setting === 'downloadRetryLimit' ? Number(text) : text);
    if (result.success) return result.data as Config[typeof setting];
    const where = stored ? 'QubesDB' : 'the environment';
    throw new TipdeskError('profile', `${name} in ${where} is not valid: ${result.error.issues[0]?.message}.`);
  };

function routeOf(file: Config, outside: Outside, qubes: boolean): Partial<Config> {
  if (file.proxyCommand || (file.server && !file.proxyVm)) return {};
  const proxyVm = (qubes && !file.proxy ? outside('proxyVm') : undefined) ?? file.proxyVm;
  if (proxyVm) return { proxyVm };
  const server = outside('server');
  return server || file.proxy || !qubes ? { server } : { proxyVm: DEFAULT_PROXY_VM };
}

function keysOf(file: Config, outside: Outside, qubes: boolean): Partial<Config> {
  if (file.keys.length > 0 || (file.gnupgHome && file.fingerprints.length > 0)) return {};
  const current = outside('replyKey');
  const gpgDomain = (qubes && !file.gnupgHome ? outside('gpgDomain') : undefined) ?? file.gpgDomain;
  return {
    // The file's keys stay, so the profile still opens after the instance has changed its key.
    fingerprints: [...new Set([...file.fingerprints, ...(current ? [current] : [])])],
    replyKey: file.replyKey ?? current,
    gpgDomain,
    gnupgHome: file.gnupgHome ?? (gpgDomain ? undefined : outside('gnupgHome')),
  };
}

/** `settings` is the file's content, and `where` names it in errors. The result may be incomplete. */
export function layerSettings(settings: Settings, where: string, env: NodeJS.ProcessEnv, flags: Settings): Layered {
  const file = parseSettings({ ...settings, ...flags }, where);
  const qubes = file.qubes ?? Object.keys(env).some((name) => name.startsWith('QUBES_'));
  const selfContained = file.keys.length > 0 && file.server !== undefined && !file.proxyVm;
  const heard: Origins = qubes ? { qubes: 'environment QUBES_*' } : {};
  const outside = outsideOf(env, qubes && !selfContained, flags, heard);
  const downloadRetryLimit = outside('downloadRetryLimit') ?? file.downloadRetryLimit;
  const config = {
    ...file,
    ...routeOf(file, outside, qubes),
    ...keysOf(file, outside, qubes),
    downloadRetryLimit,
    qubes,
  };
  const origins = Object.entries({ ...heard, fingerprints: heard.replyKey }) as [SettingName, string][];
  const decided = origins.filter(([name]) => !isDeepStrictEqual(config[name], file[name]));
  return { config, outside: Object.fromEntries(decided) };
}

export function layerConfig(settings: Settings, where: string, env = process.env, flags: Settings = {}): Config {
  const withFlags = Object.keys(flags).length > 0 ? `${where}, with the flags given,` : where;
  return ensureComplete(layerSettings(settings, where, env, flags).config, withFlags);
}

/** What would be in force if the profile's file held `settings`. */
export const configOf = (paths: ProfilePaths, settings: Settings, flags: Settings, where: string): Config =>
  layerConfig(withAbsolutePaths(settings, paths.directory), where, process.env, flags);

export const readConfig = (paths: ProfilePaths, flags: Settings = {}): Config =>
  configOf(paths, readConfigFile(paths), flags, paths.config);
