import { execFileSync, spawnSync } from 'node:child_process';
import { describe, onTestFinished, test } from 'vitest';

/** The full path of a program on PATH, or null. */
export function findProgram(name) {
  const { status, stdout } = spawnSync('sh', ['-c', 'PATH="$PATH:/usr/sbin" command -v "$0"', name], {
    encoding: 'utf8',
  });
  return status === 0 ? stdout.trim() : null;
}

function announceSkip(reason) {
  if (process.env.TIPDESK_NO_SKIP) throw new Error(`In CI nothing is skipped, and ${reason}`);
  process.stderr.write(`Skipped: ${reason}\n`);
}

/**
 * A suite that needs system packages. `needs` maps each Debian package to whether it is there.
 * Without one the suite is skipped by name, and in CI it fails.
 */
export function suiteNeeding(name, needs, suite) {
  const missing = Object.keys(needs).filter((each) => !needs[each]);
  if (missing.length === 0) return describe(name, suite);
  const reason = `the suite "${name}" needs ${missing.join(', ')}`;
  if (!process.env.TIPDESK_NO_SKIP) announceSkip(reason);
  test.runIf(process.env.TIPDESK_NO_SKIP)(name, () => announceSkip(reason));
}

/** Makes `folder` a disk of that size until the test ends. Where that is not allowed, it skips as a suite does. */
export function mountSmallDisk({ task, skip }, folder, mebibytes) {
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${mebibytes}m`, 'tmpfs', folder]).status !== 0) {
    announceSkip(`the test "${task.name}" needs the right to mount a tmpfs`);
    skip();
  }
  onTestFinished(() => void execFileSync('umount', ['--lazy', folder]));
}
