import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drive } from '../../../projections/views/devices.ts';
import {
  block,
  contentsOf,
  exportDesk,
  MEMO,
  PASSPHRASE as passphrase,
  plugDrive,
  standIns,
  stick,
  TRANSCRIPT,
} from '../../support/export.ts';
import { mountSmallDisk } from '../../support/needs.ts';

const failure = (status, words) => ({ state: 'failed', status, message: expect.stringContaining(words) });

test('a LUKS drive is unlocked, written, and locked, and a second export gets its own folder', async () => {
  const usb = plugDrive();
  const { exportToDrive, selection } = await exportDesk();
  expect(await exportToDrive({ selection })).toMatchObject({ status: 'DEVICE_LOCKED' });
  expect(await exportToDrive({ selection, passphrase: 'wrong' })).toMatchObject({ status: 'ERROR_UNLOCK_LUKS' });
  usb.unset('calls');
  expect(await exportToDrive({ selection, passphrase })).toMatchObject({ state: 'done', status: 'SUCCESS_EXPORT' });
  expect(usb.calls()).toEqual([
    'unlock /dev/stick1',
    'mount /dev/mapper/clear',
    'unmount /dev/mapper/clear',
    'lock /dev/stick1',
  ]);
  expect(usb.read('seen')).not.toContain(passphrase);
  expect(existsSync(usb.read('key-path'))).toBe(false);

  await exportToDrive({ selection, passphrase });
  expect(readdirSync(usb.root)).toEqual(Array(2).fill(expect.stringMatching(/^sd-export-\d{8}-\d{6}$/)));
  for (const folder of readdirSync(usb.root)) {
    expect(contentsOf(join(usb.root, folder))).toEqual({
      [MEMO]: 'the figures',
      [TRANSCRIPT]: expect.stringContaining(MEMO),
    });
  }
});

test('an unlocked VeraCrypt drive needs no passphrase, and another mapped device is not taken for one', async () => {
  const usb = plugDrive(standIns(), { fstype: null, state: 'mounted' });
  const { app, exportToDrive, selection } = await exportDesk();
  usb.set('id-type', 'ext4');
  expect(await exportToDrive({ selection })).toMatchObject({ status: 'INVALID_DEVICE_DETECTED' });
  usb.set('id-type', 'crypto_TCRYPT');
  expect(await app.store.settled(drive)).toMatchObject({ state: 'ready', status: 'DEVICE_WRITABLE' });
  expect(await exportToDrive({ selection })).toMatchObject({ state: 'done' });
  expect(usb.state()).toBe('locked');
});

test('only the one encrypted volume of the one removable drive is used', async () => {
  const usb = plugDrive();
  const { app, exportToDrive, selection } = await exportDesk();
  const luks = (name, fields) => block(name, { fstype: 'crypto_LUKS', ...fields });
  const system = luks('stick1', { children: [block('mapper/root', { type: 'crypt', mountpoint: '/' })] });
  for (const [status, blockdevices] of [
    ['NO_DEVICE_DETECTED', [stick([luks('stick1')], { tran: 'nvme' })]],
    ['NO_DEVICE_DETECTED', [stick([system])]],
    ['NO_DEVICE_DETECTED', [stick([], { size: 0 })]],
    ['MULTI_DEVICE_DETECTED', [stick([luks('stick1')]), block('card', { type: 'disk', rm: '1' })]],
    ['INVALID_DEVICE_DETECTED', [stick([block('stick1', { fstype: 'vfat', mountpoint: usb.root })])]],
    ['INVALID_DEVICE_DETECTED', [stick([luks('stick1'), luks('stick2')])]],
    ['INVALID_DEVICE_DETECTED', [stick([luks('stick1')], { ro: true })]],
    ['DEVICE_ERROR', 'nonsense'],
  ]) {
    usb.set('listing-locked', JSON.stringify({ blockdevices }));
    expect(await app.store.settled(drive)).toMatchObject({ status });
    expect(await exportToDrive({ selection, passphrase })).toMatchObject({ state: 'failed', status });
  }
  expect([usb.calls(), readdirSync(usb.root)]).toEqual([[], []]);
});

test.each([
  ['fail-unlock', failure('ERROR_UNLOCK_GENERIC', 'nothing was copied'), 'locked', 0],
  ['fail-mount', failure('ERROR_MOUNT', 'file system'), 'locked', 0],
  ['flaky', failure('ERROR_EXPORT', 'differs from what was written'), 'locked', 0],
  ['flaky fail-unmount', failure('ERROR_EXPORT', 'still unlocked'), 'mounted', 0],
  ['fail-unmount', { state: 'warning', status: 'ERROR_UNMOUNT_VOLUME_BUSY' }, 'mounted', 1],
  ['fail-lock', { state: 'warning', status: 'ERROR_EXPORT_CLEANUP' }, 'unlocked', 1],
])('with %s the outcome is truthful, and only a verified copy stays', async (faults, outcome, state, folders) => {
  const usb = plugDrive();
  const { exportToDrive, selection } = await exportDesk();
  for (const fault of faults.split(' ')) usb.set(fault);
  expect(await exportToDrive({ selection, passphrase })).toMatchObject(outcome);
  expect([usb.state(), readdirSync(usb.root).length]).toEqual([state, folders]);
});

test('cancelling a copy removes it and locks the drive', async () => {
  const usb = plugDrive();
  const { exportToDrive, cancelExport, selection } = await exportDesk();
  usb.set('hold');
  const job = exportToDrive({ id: 'job', selection, passphrase });
  await usb.written('copying');
  await cancelExport({ id: 'job' });
  expect([(await job).state, usb.state(), readdirSync(usb.root)]).toEqual(['cancelled', 'locked', []]);
});

test('S20: a drive that fills halfway says so, keeps no part, and a retry is exact', async (context) => {
  const usb = plugDrive();
  mountSmallDisk(context, usb.root, 2);
  const memo = randomBytes(600_000);
  const { exportToDrive, exportToFile, selection } = await exportDesk({ memo });
  usb.set('hold');
  const job = exportToDrive({ selection, passphrase });
  await usb.written('copying');
  writeFileSync(join(usb.root, 'filler'), Buffer.alloc(statfsSync(usb.root).bavail * 4096 - 300_000));
  usb.unset('hold');

  expect(await job).toMatchObject(failure('ERROR_EXPORT', 'Space ran out on the drive'));
  expect(await exportToDrive({ selection, passphrase })).toMatchObject(failure('ERROR_EXPORT', 'needs 0.6 MiB'));
  expect(await exportToFile({ selection, path: join(usb.root, 'a.sd-export') })).toMatchObject(
    failure(null, 'space ran out'),
  );
  expect([usb.state(), readdirSync(usb.root)]).toEqual(['locked', ['filler']]);

  rmSync(join(usb.root, 'filler'));
  expect(await exportToDrive({ selection, passphrase })).toMatchObject({ state: 'done' });
  expect(contentsOf(join(usb.root, readdirSync(usb.root)[0]), 'hex')[MEMO] === memo.toString('hex')).toBe(true);
});
