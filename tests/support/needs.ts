import { spawnSync } from 'node:child_process';
import { describe, test } from 'vitest';

/** The full path of a program on PATH, or null. */
export function findProgram(name) {
  const { status, stdout } = spawnSync('sh', ['-c', 'PATH="$PATH:/usr/sbin" command -v "$0"', name], {
    encoding: 'utf8',
  });
  return status === 0 ? stdout.trim() : null;
}

/**
 * A suite that needs system packages. `needs` maps each Debian package to whether it is there.
 * Without one the suite is skipped by name, and in CI it fails.
 */
export function suiteNeeding(name, needs, suite) {
  const missing = Object.keys(needs).filter((each) => !needs[each]);
  if (missing.length === 0) return describe(name, suite);
  const reason = `the suite "${name}" needs ${missing.join(', ')}`;
  if (!process.env.TIPDESK_NO_SKIP) process.stderr.write(`Skipped: ${reason}\n`);
  test.runIf(process.env.TIPDESK_NO_SKIP)(name, () => {
    throw new Error(`In CI nothing is skipped, and ${reason}`);
  });
}
