// The settings: their one schema, and every default.
import * as z from 'zod';
import { TipdeskError } from '../errors.ts';
import { feedUrl } from '../updates/feed-url.ts';
import { faultsOf } from './setting-faults.ts';

export type { Settings } from '../../migrations/config/index.ts';

/** It rises with each entry of migrations/config. */
export const CONFIG_VERSION = 1;

const serverUrl = z.string().transform((text, context) => {
  const url = URL.parse(text.trim());
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) {
    return url.origin + url.pathname.replace(/(\/api\/v[12])?\/*$/, '');
  }
  context.addIssue('must be the URL of the Journalist Interface, starting with http:// or https://');
  return z.NEVER;
});

const socksUrl = z.string().transform((text, context) => {
  const url = URL.parse(text.trim());
  if (url && /^socks5h?:$/.test(url.protocol) && url.hostname && url.port) return url.href.replace(/\/$/, '');
  context.addIssue('must be a SOCKS5 address with a port, such as socks5://127.0.0.1:9050');
  return z.NEVER;
});

const fingerprint = z
  .string()
  .transform((text) => text.replace(/^\s*0x|[\s:]/gi, '').toUpperCase())
  .pipe(z.string().regex(/^([0-9A-F]{40}|[0-9A-F]{64})$/, 'must be a full fingerprint: 40 hexadecimal digits'));

/** It becomes an argument of a program, so it can never start with a dash. */
const qubeName = z.string().regex(/^[A-Za-z@][\w.:@-]*$/, 'must be the name of a qube');

const path = z.string().min(1);

export const configSchema = z.strictObject({
  version: z.literal(CONFIG_VERSION),
  server: serverUrl.optional(),
  proxy: socksUrl.optional(),
  proxyCommand: z.tuple([path], z.string()).optional(),
  proxyVm: qubeName.optional(),
  qrexecClient: path.default('/usr/lib/qubes/qrexec-client-vm'),
  keys: z.array(path).default([]),
  fingerprints: z.array(fingerprint).default([]),
  gnupgHome: path.optional(),
  gpgDomain: qubeName.optional(),
  replyKey: fingerprint.optional(),
  qubes: z.boolean().optional(),
  viewerVm: qubeName.default('@dispvm:sd-viewer'),
  exportVm: qubeName.default('sd-devices'),
  printVm: qubeName.default('sd-printers'),
  printer: z
    .string()
    .regex(/^[^\s-]\S*$/, 'must be the name of a CUPS printer')
    .optional(),
  projections: z.array(path).default([]),
  retentionDays: z.number().min(1).max(36_500).default(30),
  pollSeconds: z.number().min(1).max(86_400).default(60),
  remoteDeletion: z.enum(['erase', 'ask']).default('erase'),
  downloadRetryLimit: z.int().min(0).max(100).default(3),
  maxUnpackedMiB: z.int().min(1).default(2048),
  updateFeed: feedUrl.optional(),
});

export type Config = z.output<typeof configSchema>;
export type ConfigInput = z.input<typeof configSchema>;
export type SettingName = Exclude<keyof Config, 'version'>;

export const SETTING_NAMES = Object.keys(configSchema.shape).filter((name) => name !== 'version') as SettingName[];

/** What is wrong with each setting by itself. */
export function settingFaults(settings: object): string[] {
  const { error } = configSchema.safeParse({ version: CONFIG_VERSION, ...settings }, { reportInput: true });
  return faultsOf(error?.issues ?? [], SETTING_NAMES);
}

/** What is wrong with the settings taken together. */
export function conflicts(config: Config): string[] {
  const { server, proxy, proxyCommand, proxyVm, keys, fingerprints, gnupgHome, gpgDomain } = config;
  const rules: [unknown, string][] = [
    [[proxy, proxyCommand, proxyVm].filter(Boolean).length > 1, 'set only one of proxy, proxyCommand and proxyVm'],
    [!server && !proxyCommand && !proxyVm, 'server: is needed (--server URL), unless proxyVm or proxyCommand is set'],
    [keys.length + fingerprints.length === 0, 'a submission key is needed (--key FILE or --fingerprint FPR)'],
    [
      keys.length && (fingerprints.length || gnupgHome || gpgDomain),
      'keys: cannot be mixed with fingerprints, gnupgHome or gpgDomain',
    ],
    [gnupgHome && gpgDomain, 'set only one of gnupgHome and gpgDomain'],
  ];
  return rules.filter(([broken]) => broken).map(([, fault]) => fault);
}

const invalid = (where: string, faults: string[]): TipdeskError =>
  new TipdeskError('profile', `${where} is not valid: ${faults.join('; ')}.`);

/** Checks each setting by itself, since other layers may yet supply what is missing. */
export function parseSettings(settings: object, where: string): Config {
  const result = configSchema.safeParse({ version: CONFIG_VERSION, ...settings });
  if (result.success) return result.data;
  throw invalid(where, settingFaults(settings));
}

export function ensureComplete(config: Config, where: string): Config {
  const faults = conflicts(config);
  if (faults.length > 0) throw invalid(where, faults);
  return config;
}
