import { execFile } from 'node:child_process';

export type Place = { readonly cwd: string; readonly env?: NodeJS.ProcessEnv; readonly input?: string };

/** The environment without what `npm run` adds, which would point a nested npm at the checkout and its tools. */
export const userEnvironment = (): NodeJS.ProcessEnv => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
  ),
  PATH: process.env.PATH?.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
});

/** Gives a program's standard output, or fails with all that it printed. */
export function run(program: string, args: readonly string[], { cwd, env, input }: Place): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { cwd, env: { ...userEnvironment(), ...env }, maxBuffer: Number.POSITIVE_INFINITY };
    const child = execFile(program, args, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
    // A program that ends without reading its input is judged by its status.
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** Waits for all, so that nothing still writes to a folder when a failure has it removed. */
export async function together<T>(work: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
