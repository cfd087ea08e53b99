import { spawnSync } from 'node:child_process';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';

const NOT_SET = 2;

/** A value that dom0 has set for this qube. A computer without QubesDB has none. */
export function readQubesDb(name: string, env: NodeJS.ProcessEnv): string | undefined {
  const { status, stdout, error } = spawnSync('qubesdb-read', [`/vm-config/${name}`], {
    env,
    encoding: 'utf8',
    timeout: limits.qubesDbMs,
  });
  if (status === 0) return stdout.trim() || undefined;
  if (status === NOT_SET || systemCode(error) === 'ENOENT') return undefined;
  throw new TipdeskError(
    'profile',
    `${name} could not be read from QubesDB (${systemCode(error) || `qubesdb-read ended with status ${status}`}). ` +
      'To do without QubesDB, add --no-qubes, or run: tipdesk config set qubes false',
  );
}
