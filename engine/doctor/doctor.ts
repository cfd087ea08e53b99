// Examines a profile, however broken. Its report is made to be passed on, so it holds no onion address and no password.
import { constants, existsSync } from 'node:fs';
import { failures } from '../../projections/views/failures.ts';
import { attach } from '../channel/connect.ts';
import { LocalCipher } from '../crypto/local-cipher.ts';
import { toError } from '../errors.ts';
import { type OpenOptions, openProfile } from '../open.ts';
import type { Config } from '../profile/config.ts';
import { readConfig } from '../profile/layers.ts';
import { type ProfilePaths, profilePaths } from '../profile/paths.ts';
import { hidePasswords } from '../profile/setting-faults.ts';
import { checkPermissions, checkSpace } from './disk.ts';
import { type Check, type Finding, findingsOf, permits } from './finding.ts';
import { checkKey } from './key.ts';
import { checkProxy, checkServer } from './network.ts';
import { checkPackages } from './packages.ts';

export interface DoctorOptions extends Pick<OpenOptions, 'profile' | 'passphrases' | 'settings'> {
  /** Contact nothing. */
  readonly offline?: boolean;
}

const skip = (check: Check, until: string): Finding => findingsOf(check).skipped(`Not checked until ${until}.`);

/** Asks the running engine, or else replays the journal. Null if neither can be done. */
async function failedProjections(options: DoctorOptions, cipher: LocalCipher | null) {
  const running = await attach(options);
  if (running) return running.read('failures').finally(running.close);
  if (!cipher) return null;
  const { engine, close } = await openProfile({ ...options, effects: { cipher } });
  try {
    return engine.store.view(failures);
  } finally {
    await close();
  }
}

async function checkProjections(options: DoctorOptions, cipher: LocalCipher | null): Promise<Finding[]> {
  const { ok, skipped, fault } = findingsOf('projections');
  const mend = 'See why with "tipdesk view failures". Mend a module of your own, or take it out of "projections".';
  try {
    const failed = await failedProjections(options, cipher);
    if (!failed) return [skip('projections', 'the key opens the profile')];
    // A projection's own error could quote a source.
    return failed.length > 0
      ? failed.map((each) => fault(`${each.projection} failed.`, mend))
      : [ok('None has failed.')];
  } catch (error) {
    const { code, message } = toError(error);
    if (code === 'profile-busy') return [skipped(message)];
    return [fault(`The profile does not open. ${message}`, 'Mend the faults above first, if there are any.')];
  }
}

async function* checkConfigured(options: DoctorOptions, config: Config): AsyncIterable<Finding> {
  const { profile, passphrases = [], offline = false } = options;
  const cipher = new LocalCipher({ config, passphrases });
  try {
    const { findings, opens } = await checkKey(profilePaths(profile), config, cipher);
    yield* findings;
    yield* await checkProjections(options, opens ? cipher : null);
  } finally {
    await cipher.close();
  }
  const proxy = await checkProxy(config, offline);
  yield proxy;
  if (offline) yield findingsOf('server').skipped('Not tried, because of --offline.');
  else yield proxy.level === 'fault' ? skip('server', 'the proxy works') : await checkServer(config);
}

/** It holds a profile's files, or is a folder that cannot be looked into. */
const mayBeProfile = ({ directory, config, journal }: ProfilePaths): boolean =>
  [config, journal].some(existsSync) || (existsSync(`${directory}/`) && !permits(directory, constants.X_OK));

async function* checkAll(options: DoctorOptions): AsyncIterable<Finding> {
  const paths = profilePaths(options.profile);
  const { ok, fault } = findingsOf('settings');
  let config: Config | undefined;
  try {
    config = readConfig(paths, options.settings);
    yield ok(`${paths.config} is valid.`);
  } catch (error) {
    const mend = existsSync(paths.config)
      ? 'Use "tipdesk config set" and "tipdesk config unset", or a text editor.'
      : 'Run "tipdesk init", or name another folder with --profile.';
    yield fault(toError(error).message, mend);
  }
  // Advice to change modes would be harmful on whatever a mistyped --profile names.
  if (mayBeProfile(paths)) yield* [...checkPermissions(paths), ...checkSpace(paths)];
  if (config) yield* checkConfigured(options, config);
  else
    yield* (['key', 'projections', 'proxy', 'server'] as const).map((check) => skip(check, 'the settings are valid'));
  yield* checkPackages(config?.qubes ?? false);
}

const discreet = (text: string): string => hidePasswords(text).replace(/[\w.-]+\.onion\b/gi, '[onion address]');

/** Yields each finding as it is made, since the server's may take a minute. */
export async function* examine(options: DoctorOptions): AsyncIterable<Finding> {
  for await (const finding of checkAll(options)) {
    yield { ...finding, message: discreet(finding.message), mend: finding.mend && discreet(finding.mend) };
  }
}
