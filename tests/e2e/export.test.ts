import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportJobs } from '../../projections/views/export-jobs.ts';
import { cliFor, startCli } from '../support/cli.ts';
import { exportDesk, MEMO, PASSPHRASE, plugDrive, QUBES, standIns, TRANSCRIPT, unpacked } from '../support/export.ts';
import { tempDir } from '../support/temp.ts';

const input = `${PASSPHRASE}\n`;

test('export warns of what is left out, writes the archive in local time, and replaces nothing', async () => {
  const { demo, app, source } = await exportDesk();
  await demo.file(source, 'later.txt', 'x');
  await app.sync();
  await app.close();
  const tipdesk = cliFor(app.profile, { env: { TZ: 'Etc/GMT+8' } });
  const path = join(tempDir(), 'a.sd-export');
  const args = ['export', 'quiet heron', '--to', path];

  expect(await tipdesk.ok(args)).toMatchObject({
    stdout: `${path}\n`,
    stderr: expect.stringContaining('file 3 of quiet heron is not downloaded'),
  });
  expect(unpacked(readFileSync(path))).toMatchObject({
    [MEMO]: 'the figures',
    [TRANSCRIPT]: expect.stringContaining('UTC-08:00'),
  });
  expect(await tipdesk.run(args)).toMatchObject({ status: 1, stderr: expect.stringContaining('exists already') });
  expect((await tipdesk.ok(['export', 'quiet heron', '--dry-run', '--transcript-only'])).stdout).toBe(
    `${TRANSCRIPT}\n`,
  );
  expect((await tipdesk.run(['export', 'quiet heron'])).status).toBe(2);
});

test('an item that is no file of the source stops the export, rather than go missing from it', async () => {
  const { app, file } = await exportDesk();
  await app.close();
  const path = join(tempDir(), 'a.sd-export');
  const args = ['export', 'quiet heron', '--to', path, '--item', file.uuid, '--item', 'typo'];

  expect(await cliFor(app.profile).run(args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('There is no file typo'),
  });
  expect(existsSync(path)).toBe(false);
});

/** Kills an export to the drive once it has reached `stage`. Returns a way to start the engine again. */
async function killedAt(stand, stage, settings) {
  const { demo, app, file } = await exportDesk({ settings });
  await app.close();
  const { child, done } = startCli(
    ['export', 'quiet heron', '--drive', '--item', file.uuid, '--profile', app.profile],
    { input },
  );
  await stand.written(stage);
  child.kill('SIGKILL');
  await done;
  return () => demo.engine({ profile: app.profile });
}

test('after a kill, the next start removes the copy from the drive and reports the job without repeating it', async () => {
  const usb = plugDrive();
  usb.set('hold');
  const restart = await killedAt(usb, 'copying');
  expect(readdirSync(usb.root)).toEqual([expect.stringMatching(/^\.tipdesk-partial-/)]);
  const calls = usb.calls();

  const app = await restart();
  const [job] = app.view(exportJobs);
  expect(job).toMatchObject({ title: 'memo.txt', state: 'interrupted', dismissed: false });
  expect(await app.commands.exportToDrive({ id: job.id, selection: { sources: job.sources } })).toMatchObject({
    state: 'interrupted',
  });
  expect([readdirSync(usb.root), readdirSync(join(app.profile, 'partial-exports')), usb.calls()]).toEqual([
    [],
    [],
    calls,
  ]);
});

test('after a kill on Qubes, the next start removes the archive that holds the passphrase', async () => {
  const stand = standIns();
  stand.set('hold-disk');
  const restart = await killedAt(stand, 'disk-begun', QUBES);
  const archive = stand.read('archive-path');
  expect(unpacked(readFileSync(archive))['metadata.json']).toContain(PASSPHRASE);
  await restart();
  expect(existsSync(archive)).toBe(false);
});
