import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { Settings } from '../../migrations/config/index.ts';

const expandHome = (path: string): string => path.replace(/^~(?=\/|$)/, homedir);

export const absolutePath = (path: string, base: string): string => resolve(base, expandHome(path));

/** Expands `~`, and takes relative paths from `base`. Values of the wrong type are left for the schema to name. */
export function withAbsolutePaths(settings: Settings, base: string): Settings {
  const file = (value: unknown): unknown => (typeof value === 'string' && value ? absolutePath(value, base) : value);
  // As in a shell, a bare name is looked up on PATH.
  const program = (value: unknown): unknown => (String(value).includes('/') ? file(value) : value);
  const each = (change: (value: unknown, index: number) => unknown) => (value: unknown) =>
    Array.isArray(value) ? value.map(change) : value;
  const changes = new Map([
    ['keys', each(file)],
    ['gnupgHome', file],
    ['qrexecClient', program],
    ['proxyCommand', each((word, index) => (index === 0 ? program(word) : word))],
  ]);
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, changes.get(name)?.(value) ?? value]),
  );
}
