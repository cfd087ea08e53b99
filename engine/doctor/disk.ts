import { constants, existsSync, statfsSync, statSync } from 'node:fs';
import { limits } from '../limits.ts';
import type { ProfilePaths } from '../profile/paths.ts';
import { type Finding, findingsOf, permits, quoted } from './finding.ts';

export function checkPermissions({ directory, config, journal, files }: ProfilePaths): Finding[] {
  const { ok, warning, fault } = findingsOf('permissions');
  const exposed = (statSync(directory).mode & 0o077) !== 0;
  const findings = [directory, config, journal, files].filter(existsSync).flatMap((path): Finding[] => {
    const stats = statSync(path);
    const chmod = `chmod ${stats.isDirectory() ? 700 : 600} ${quoted(path)}`;
    const needed = constants.R_OK | (path === config ? 0 : constants.W_OK) | (stats.isDirectory() ? constants.X_OK : 0);
    if (!permits(path, needed)) {
      const own = stats.uid === process.getuid?.() ? '' : `sudo chown "$USER" ${quoted(path)} && `;
      return [fault(`You may not read and write ${path}.`, `Check that its disk is writable, and run: ${own}${chmod}`)];
    }
    // Inside a private folder, nobody else can reach it yet.
    return stats.mode & 0o077 ? [(exposed ? fault : warning)(`${path} is open to other users.`, chmod)] : [];
  });
  return findings.length > 0 ? findings : [ok('The profile is yours alone.')];
}

export function checkSpace({ directory }: ProfilePaths, disk = statfsSync(directory)): Finding[] {
  const { ok, warning, fault } = findingsOf('space');
  const free = disk.bavail * disk.bsize;
  const message = `${Math.floor(free / 2 ** 20).toLocaleString('en')} MiB are free on the profile's disk.`;
  if (free < limits.leastFreeBytes) return [fault(message, 'Free some space: a sync or a reply may not fit.')];
  return [free < limits.amplyFreeBytes ? warning(message, 'Free some space: a large file may not fit.') : ok(message)];
}
