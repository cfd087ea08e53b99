import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { lockProfile } from '../../../engine/profile/lock.ts';
import { tempDir } from '../../support/temp.ts';

test('a second engine is refused until the first has ended, even by a kill', async () => {
  const path = join(tempDir(), 'engine.lock');
  const contents = `globalThis.release = require('./engine/profile/lock.ts').lockProfile(process.argv[1]);
    console.log('locked');
    process.stdin.resume();`;
  const options = { bundle: true, platform: 'node', packages: 'external', write: false };
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir: '.' }, ...options });
  const holder = spawn(process.execPath, ['-e', outputFiles[0].text, path]);
  onTestFinished(() => holder.kill());
  await once(holder.stdout, 'data');
  expect(() => lockProfile(path)).toThrow(expect.objectContaining({ code: 'profile-busy' }));

  holder.kill('SIGKILL');
  await once(holder, 'exit');

  expect(() => lockProfile(path)()).not.toThrow();
});
