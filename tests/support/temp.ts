import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that is removed when the test ends. */
export function tempDir() {
  const directory = mkdtempSync(join(tmpdir(), 'tipdesk-test-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export const filesUnder = (directory) =>
  readdirSync(directory, { recursive: true })
    .map((name) => join(directory, name))
    .filter((path) => statSync(path).isFile());

/** The name and content of every file under a folder. The lock is empty, and opening it would release it. */
export const bytesUnder = (directory) =>
  Buffer.concat(
    filesUnder(directory)
      .filter((path) => !path.endsWith('.lock'))
      .flatMap((path) => [Buffer.from(path), readFileSync(path)]),
  );
