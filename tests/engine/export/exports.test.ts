import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { systemClock } from '../../../engine/effects.ts';
import { limits } from '../../../engine/limits.ts';
import { drive, printer } from '../../../projections/views/devices.ts';
import { exportJobs } from '../../../projections/views/export-jobs.ts';
import { exportDesk, PASSPHRASE as passphrase, QUBES, standIns } from '../../support/export.ts';
import { tempDir } from '../../support/temp.ts';

/** A clock whose waits of one length end only when the test says so. */
function clockHolding(heldMs) {
  const held = new Set();
  const after = (ms, callback) => {
    if (ms !== heldMs) return systemClock.after(ms, callback);
    held.add(callback);
    return () => held.delete(callback);
  };
  return { now: Date.now, after, held, fire: () => [...held].map((callback) => held.delete(callback) && callback()) };
}

async function onQubes(options) {
  const stand = standIns();
  return { stand, ...(await exportDesk({ settings: QUBES, ...options })) };
}

const inTurn = (...calls) => calls.flatMap((call) => [`begin ${call}`, `end ${call}`]);

test('one id makes one job, also after it has ended and after a restart', async () => {
  const { stand, app, exportToDrive, selection } = await onQubes();
  const job = { id: 'once', selection, passphrase };
  const [first, second] = await Promise.all([exportToDrive(job), exportToDrive(job)]);
  const later = await app.reopen();
  expect([second, await later.commands.exportToDrive(job)]).toEqual([first, first]);
  expect(stand.calls()).toEqual(inTurn('sd-devices disk'));
  expect(later.view(exportJobs)).toMatchObject([{ id: 'once', title: 'quiet heron', state: 'done', dismissed: false }]);
  await later.commands.dismissExports({ ids: ['once'] });
  expect(later.view(exportJobs)).toMatchObject([{ dismissed: true }]);
});

test('jobs for the drive take turns, others pass them, and each outcome reaches its own', async () => {
  const { stand, app, file, exportToDrive, exportToFile, cancelExport, selection } = await onQubes();
  stand.set('hold');
  const jobs = ['wrong', 'never', passphrase].map((each, i) =>
    exportToDrive({ id: `${i}`, selection, passphrase: each }),
  );
  await stand.written('calls');
  const oneFile = { ...selection, transcript: false, files: [file.uuid] };
  expect(await exportToFile({ selection: oneFile, path: join(tempDir(), 'a.sd-export') })).toMatchObject({
    state: 'done',
  });
  await cancelExport({ id: '1' });
  expect(app.view(exportJobs).map(({ title, state }) => `${title}: ${state}`)).toEqual([
    'memo.txt: done',
    'quiet heron: running',
    'quiet heron: cancelled',
    'quiet heron: running',
  ]);
  stand.unset('hold');
  expect((await Promise.all(jobs)).map(({ status }) => status)).toEqual(['ERROR_UNLOCK_LUKS', null, 'SUCCESS_EXPORT']);
  expect(stand.calls()).toEqual(inTurn('sd-devices disk', 'sd-devices disk'));
});

test("erasing a source stops its job, removes the archive, and leaves the other source's share", async () => {
  const { stand, demo, app, source, exportToDrive } = await onQubes();
  const other = demo.source('amber fox');
  await demo.message(other, 'Hello');
  await app.sync();
  stand.set('hold');
  const job = exportToDrive({ selection: { sources: [source.uuid, other.uuid] }, passphrase });
  await stand.written('calls');
  expect(app.view(exportJobs)).toMatchObject([{ title: '2 conversations' }]);
  demo.instance.deleteSource(source);
  await app.sync();

  expect(await job).toMatchObject({ state: 'failed', message: expect.stringContaining('was deleted') });
  expect(existsSync(stand.read('archive-path'))).toBe(false);
  expect([...app.journal.load()].filter((event) => event.source === source.uuid)).toMatchObject([
    { type: 'SourceErased' },
  ]);
  const live = app.view(exportJobs);
  expect(live).toMatchObject([{ title: 'amber fox', state: 'failed' }]);
  expect((await app.reopen()).view(exportJobs)).toEqual(live);
});

test('erasing a file stops the job that holds it, and its name is forgotten', async () => {
  const { stand, app, file, print, deleteItems, selection } = await onQubes();
  stand.set('hold');
  const job = print({ selection: { ...selection, transcript: false, files: [file.uuid] } });
  await stand.written('calls');
  await deleteItems({ items: [file.uuid] });
  await app.sync();
  expect(await job).toMatchObject({ state: 'failed', message: expect.stringContaining('was deleted') });
  expect(app.view(exportJobs)).toMatchObject([{ title: 'quiet heron' }]);
});

test('closing the engine ends a job without waiting for the print dialog', async () => {
  const { stand, app, print, selection } = await onQubes();
  stand.set('hold');
  const job = print({ selection });
  await stand.written('calls');
  await app.close();
  expect(await job).toMatchObject({ state: 'interrupted' });
});

test('a selection that holds nothing, or names what is not there, makes no job', async () => {
  const { demo, app, source, print, selection } = await onQubes();
  const later = await demo.file(source, 'later.txt', 'x');
  const text = await demo.message(source, 'x');
  await app.sync();
  const only = ({ uuid }) => print({ selection: { ...selection, transcript: false, files: [uuid] } });
  await expect(only(later)).rejects.toThrow('Download one first');
  await expect(only(text)).rejects.toThrow('is not a file');
  await expect(print({ selection: { sources: ['nobody'] } })).rejects.toThrow('not known here');
  expect(app.view(exportJobs)).toEqual([]);
});

test('devices are polled one at a time, only while observed, and never during a job', async () => {
  const clock = clockHolding(limits.devicePollMs);
  const { stand, app, exportToDrive, selection } = await onQubes({ effects: { clock } });
  const resting = () => vi.waitUntil(() => clock.held.size === 1, { timeout: 10_000, interval: 10 });
  const both = inTurn('sd-devices usb-test', 'sd-printers printer-preflight');
  expect([clock.held.size, stand.calls()]).toEqual([0, []]);

  const states = [];
  const watchers = [drive, drive, printer].map((view, i) =>
    app.store.observe(view).subscribe(({ state }) => i || states.push(state)),
  );
  await resting();
  clock.fire();
  await resting();
  expect(stand.calls()).toEqual([...both, ...both]);
  watchers.pop().unsubscribe();
  watchers.pop().unsubscribe();

  stand.unset('calls');
  stand.set('hold');
  clock.fire();
  await stand.written('calls');
  const job = exportToDrive({ selection, passphrase });
  expect(await app.store.settled(drive)).toMatchObject({ state: 'waiting', busy: true });
  stand.unset('hold');
  await job;
  await resting();
  expect(stand.calls()).toEqual(inTurn('sd-devices usb-test', 'sd-devices disk', 'sd-devices usb-test'));
  expect(states).toEqual(['waiting', 'locked', 'waiting', 'waiting', 'locked']);

  watchers.pop().unsubscribe();
  expect([clock.held.size, app.view(drive).state]).toEqual([0, 'waiting']);
});

test('an archive that nobody goes on reading fails, and cannot be started again', async () => {
  const clock = clockHolding(limits.exportIdleMs);
  const { app, readExport, selection } = await exportDesk({ effects: { clock } });
  const read = (chunk) => readExport({ id: 'left', selection, chunk });
  expect((await read(0)).last).toBe(false);
  await expect(read(0)).rejects.toThrow('is at chunk 1');
  clock.fire();
  await vi.waitFor(() => expect(app.view(exportJobs)).toMatchObject([{ state: 'failed' }]));
  for (const chunk of [0, 1]) await expect(read(chunk)).rejects.toThrow('has ended');
});
