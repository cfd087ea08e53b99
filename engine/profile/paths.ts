import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

export interface ProfilePaths {
  readonly directory: string;
  readonly config: string;
  readonly journal: string;
  readonly files: string;
  readonly lock: string;
  readonly socket: string;
}

export function defaultProfile(): string {
  const data = process.env.XDG_DATA_HOME;
  return join(data && isAbsolute(data) ? data : join(homedir(), '.local', 'share'), 'tipdesk');
}

export function profilePaths(profile: string): ProfilePaths {
  const directory = resolve(profile);
  return {
    directory,
    config: join(directory, 'config.json'),
    journal: join(directory, 'journal.sqlite'),
    files: join(directory, 'files'),
    lock: join(directory, 'engine.lock'),
    socket: join(directory, 'engine.sock'),
  };
}
