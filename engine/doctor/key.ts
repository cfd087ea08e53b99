import { realpathSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { fingerprintOf } from '../crypto/encrypt.ts';
import type { LocalCipher } from '../crypto/local-cipher.ts';
import { readKeyFile } from '../crypto/read-key-file.ts';
import { messageOf, toError } from '../errors.ts';
import { openProfileKey, sealedTo, withSealedKeys } from '../journal/profile-key.ts';
import type { Config } from '../profile/config.ts';
import type { ProfilePaths } from '../profile/paths.ts';
import { type Finding, findingsOf, quoted } from './finding.ts';

const { ok, warning, fault } = findingsOf('key');

async function checkFile(path: string, { directory }: ProfilePaths): Promise<Finding[]> {
  const keys = await readKeyFile(path);
  const findings = [ok(`${path} holds the private key ${keys.map(fingerprintOf).join(' and ')}.`)];
  if (statSync(path).mode & 0o077)
    findings.push(warning(`${path} is open to other users.`, `chmod 600 ${quoted(path)}`));
  if (!keys.some((key) => key.isDecrypted()) || statSync(path).dev !== statSync(directory).dev) return findings;
  const [key, profile] = [realpathSync(path), realpathSync(directory)];
  const beside = key.startsWith(profile + sep) || dirname(key) === dirname(profile);
  const place = beside ? 'beside the profile' : "on the profile's disk";
  const bare = warning(
    `${path} has no passphrase and lies ${place}, so whoever copies both can read everything.`,
    'Give it a passphrase (gpg --passwd, then export it again), or keep it on another drive, or encrypt this disk.',
  );
  return [...findings, bare];
}

async function checkOpens(paths: ProfilePaths, cipher: LocalCipher): Promise<Finding[]> {
  const fingerprints = await cipher.fingerprints();
  const findings = await withSealedKeys(paths, async (database) => {
    const stale = (await sealedTo(database))
      .filter((key) => !fingerprints.includes(key))
      .map((key) =>
        warning(`The key ${key} is not configured, but still opens this profile.`, `tipdesk config remove-key ${key}`),
      );
    try {
      await openProfileKey(database, cipher, paths.files);
      await cipher.unlock();
      return [ok('The key opens this profile.'), ...stale];
    } catch (error) {
      if (toError(error).code !== 'key-locked') throw error;
      const mend = 'Run this at a terminal, or with --key-passphrase-file.';
      return [warning(`${messageOf(error)} It matches this profile, but was not tried.`, mend), ...stale];
    }
  });
  const mend = 'If there was one, restore journal.sqlite from a copy. Otherwise the next start makes an empty one.';
  return findings ?? [warning('This profile has no journal.', mend)];
}

/** `opens` says that an engine could start now. */
export async function checkKey(paths: ProfilePaths, config: Config, cipher: LocalCipher) {
  const failed = (error: unknown): Finding[] => {
    const { code, message } = toError(error);
    const mend = /key/.test(code)
      ? 'Name the right key with: tipdesk config set keys FILE (or, for gpg: set fingerprints FPR)'
      : 'Keep the folder as it is until the journal can be read again. Your key is not the cause.';
    return [fault(message, mend)];
  };
  const files = (await Promise.all(config.keys.map((path) => checkFile(path, paths).catch(failed)))).flat();
  const opening = files.some(({ level }) => level === 'fault') ? [] : await checkOpens(paths, cipher).catch(failed);
  return { findings: [...files, ...opening], opens: opening[0]?.level === 'ok' };
}
