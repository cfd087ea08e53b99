// The settings in force: defaults, then the file, then the environment, then QubesDB. The last two never turn a profile
// away from a server, key files or key ring that its file names, since variables are easily inherited by accident.
import { TipdeskError } from '../errors.ts';
import { readQubesDb } from '../qubes/qubesdb.ts';
import { type Config, configSchema, ensureComplete, parseSettings } from './config.ts';
import { readConfigFile } from './config-file.ts';
import type { ProfilePaths } from './paths.ts';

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

type Outside = <Setting extends keyof typeof VARIABLES>(setting: Setting) => Config[Setting] | undefined;

/** Reads a variable only when asked, so one that does not apply can do no harm. */
const outsideOf =
  (env: NodeJS.ProcessEnv, withQubesDb: boolean): Outside =>
  (setting) => {
    const [name, inQubesDb] = VARIABLES[setting];
    const stored = withQubesDb && inQubesDb ? readQubesDb(name, env) : undefined;
    const text = stored ?? env[name]?.trim();
    if (!text) return undefined;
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

/** `value` is the file's content, and `where` names it in errors. */
export function layerConfig(value: unknown, where: string, env: NodeJS.ProcessEnv = process.env): Config {
  const file = parseSettings(value, where);
  const qubes = file.qubes ?? Object.keys(env).some((name) => name.startsWith('QUBES_'));
  const selfContained = file.keys.length > 0 && file.server !== undefined && !file.proxyVm;
  const outside = outsideOf(env, qubes && !selfContained);
  const downloadRetryLimit = outside('downloadRetryLimit') ?? file.downloadRetryLimit;
  return ensureComplete(
    { ...file, ...routeOf(file, outside, qubes), ...keysOf(file, outside, qubes), downloadRetryLimit, qubes },
    where,
  );
}

export const readConfig = (paths: ProfilePaths): Config => layerConfig(readConfigFile(paths), paths.config);
