import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/frontends/cli/main.js', import.meta.url));

/** Starts the built command. `output` grows as it prints; it is killed when the test ends. */
export function startCli(args, { input = '', env = {} } = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const done = once(child, 'close').then(([status]) => ({ status, ...output }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}

export const cli = (args, options) => startCli(args, options).done;

/** The command line on one profile: `run` gives status and output, `ok` expects success, `json` parses the result. */
export function cliFor(profile, defaults = {}) {
  const run = (args, options) => cli([...args, '--profile', profile], { ...defaults, ...options });
  const ok = async (args, options) => {
    const result = await run(args, options);
    expect(result.status, result.stderr).toBe(0);
    return result;
  };
  return { profile, run, ok, json: async (...args) => JSON.parse((await ok([...args, '--json'])).stdout) };
}
