import { spawn } from 'node:child_process';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';

export interface Ran {
  readonly ok: boolean;
  /** The exit status, or the signal that ended it. */
  readonly ending: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  /** The Debian package to name if the program is missing. */
  readonly from: string;
  readonly signal?: AbortSignal | undefined;
  readonly timeoutMs?: number | undefined;
  /** An open file for its standard input. */
  readonly input?: number;
}

/** Runs a program in a fixed locale, whatever the user's is, and keeps the end of what it prints. */
export function run(program: string, args: readonly string[], options: RunOptions): Promise<Ran> {
  const { from, signal, timeoutMs, input = 'ignore' } = options;
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const env = { ...process.env, LC_ALL: 'C.UTF-8', LANGUAGE: 'C' };
    const child = spawn(program, args, { env, stdio: [input, 'pipe', 'pipe'], signal });
    const timer = timeoutMs ? setTimeout(() => child.kill(), timeoutMs) : undefined;
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.setEncoding('utf8').on('data', (text: string) => {
        output[name] = (output[name] + text).slice(-limits.programOutputChars);
      });
    }
    // A process that it started may hold the pipes open after it has been killed.
    const release = (): void => {
      clearTimeout(timer);
      if (child.killed) for (const pipe of [child.stdout, child.stderr]) pipe?.destroy();
    };
    child.on('exit', release);
    child.on('error', (error) => {
      release();
      const missing = `The program ${program} is missing. Install the package ${from}, then try again.`;
      reject(systemCode(error) === 'ENOENT' ? new TipdeskError('refused', missing) : error);
    });
    child.on('close', (status, killer) => resolve({ ok: status === 0, ending: status ?? String(killer), ...output }));
  });
}
