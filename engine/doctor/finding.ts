import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';

export type Check = 'settings' | 'permissions' | 'space' | 'key' | 'projections' | 'proxy' | 'server' | 'packages';

export interface Finding {
  readonly check: Check;
  /** A fault stops reading or syncing, or lays something open. A warning does neither. */
  readonly level: 'ok' | 'skipped' | 'warning' | 'fault';
  readonly message: string;
  /** What to do about a warning or a fault. */
  readonly mend: string | null;
}

export function findingsOf(check: Check) {
  const at =
    (level: Finding['level']) =>
    (message: string, mend: string | null = null): Finding => ({ check, level, message, mend });
  type Mendable = (message: string, mend: string) => Finding;
  return { ok: at('ok'), skipped: at('skipped'), warning: at('warning') as Mendable, fault: at('fault') as Mendable };
}

/** For a command that the reader may paste into a shell. */
export const quoted = (path: string): string => (/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`);

export function permits(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

export function canRun(program: string): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const places = isAbsolute(program) ? [program] : folders.map((folder) => join(folder, program));
  return places.some((place) => permits(place, constants.X_OK) && statSync(place).isFile());
}
