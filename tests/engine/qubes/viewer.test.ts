import { existsSync, readdirSync, statfsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { Scratch } from '../../../engine/files/scratch.ts';
import { capabilities } from '../../../projections/views/capabilities.ts';
import { startCli } from '../../support/cli.ts';
import { startDemo } from '../../support/demo.ts';
import { onQubes } from '../../support/qubes.ts';
import { tempDir } from '../../support/temp.ts';

async function withFile(settings) {
  const qubes = onQubes();
  const demo = await startDemo();
  const { uuid: item } = await demo.file(demo.source(), '../-a memo.pdf', 'content');
  const app = await demo.engine({ settings });
  await app.sync({ files: true });
  qubes.set('reading');
  return { qubes, app, item };
}

test.each(['the viewer', 'the engine'])('a file is in memory, private, and gone when %s closes', async (closer) => {
  const { qubes, app, item } = await withFile();
  expect(app.view(capabilities).viewer).toBe(true);
  const shown = app.commands.openInViewer({ item });
  const path = await qubes.written('viewed');
  expect([basename(path), qubes.read('copy')]).toEqual(['a memo.pdf', 'content']);
  expect([statSync(dirname(path)).mode & 0o777, statfsSync(path).type]).toEqual([0o700, 0x01021994]);

  await (closer === 'the viewer' ? qubes.unset('reading') : app.close());
  await shown;
  expect(existsSync(dirname(path))).toBe(false);
});

test('what a kill left behind is removed at the next start', async () => {
  const { qubes, app, item } = await withFile();
  await app.close();
  const { child, done } = startCli(['open', item, '--profile', app.profile]);
  const path = await qubes.written('viewed');
  child.kill('SIGKILL');
  await done;
  expect(existsSync(path)).toBe(true);
  await app.reopen();
  expect(existsSync(dirname(path))).toBe(false);
});

test('a viewer that fails is reported', async () => {
  const { app, item } = await withFile({ viewerVm: 'missing' });
  await expect(app.commands.openInViewer({ item })).rejects.toThrow(/could not be opened in missing/);
});

test('off Qubes there is no viewer, and the command says why', async () => {
  const { app, item } = await withFile({ qubes: false });
  expect(app.view(capabilities).viewer).toBe(false);
  await expect(app.commands.openInViewer({ item })).rejects.toThrow(/needs Qubes/);
});

test('a folder on a disk, or one without room, is never used', async () => {
  const listing = async (folder) => readdirSync(folder);
  await expect(new Scratch(tempDir(), [import.meta.dirname]).withFolder(1, listing)).rejects.toThrow(/tmpfs/);
  await expect(new Scratch(tempDir()).withFolder(2 ** 50, listing)).rejects.toThrow(/tmpfs/);
  expect(await new Scratch(tempDir(), ['/missing', '/dev/shm']).withFolder(1, listing)).toEqual([]);
});
