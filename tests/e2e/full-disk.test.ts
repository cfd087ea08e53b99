import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startDemo } from '../support/demo.ts';
import { mountSmallDisk } from '../support/needs.ts';
import { tempDir } from '../support/temp.ts';

test('on a full disk reading works, and a sync names the cause and succeeds once there is room', async (context) => {
  const disk = tempDir();
  mountSmallDisk(context, disk, 2);
  const demo = await startDemo();
  await demo.message(demo.source(), 'hello');
  const app = await demo.engine();
  await app.sync();
  await app.close();
  execFileSync('cp', ['-a', app.profile, join(disk, 'profile')]);
  const tipdesk = await demo.cli({ profile: join(disk, 'profile') });
  expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(2 ** 22))).toThrow(/ENOSPC/);
  await demo.message(demo.source(), 'later');

  expect((await tipdesk.ok(['sources'])).stdout).toContain('hello');
  const tokens = demo.instance.accounts.tokens.size;
  expect(await tipdesk.sync()).toMatchObject({ status: 1, stderr: expect.stringContaining('The disk is full') });
  expect(demo.instance.accounts.tokens.size).toBe(tokens);
  rmSync(join(disk, 'filler'));
  expect(await tipdesk.sync()).toMatchObject({ status: 0, stderr: expect.stringContaining('Synced 2 sources') });
});
