import { existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { exportStatuses } from '../../../events/exports.ts';
import { drive, printer } from '../../../projections/views/devices.ts';
import { contentsOf, exportDesk, MEMO, PASSPHRASE, QUBES, standIns, TRANSCRIPT } from '../../support/export.ts';

const onQubes = async () => ({ stand: standIns(), ...(await exportDesk({ settings: QUBES })) });

test('an export reaches the service, and the passphrase is nowhere but in an archive in memory', async () => {
  const { stand, app, exportToDrive, selection } = await onQubes();
  expect(await exportToDrive({ selection })).toMatchObject({ state: 'failed', status: 'DEVICE_LOCKED' });
  expect(await exportToDrive({ selection, passphrase: 'wrong' })).toMatchObject({ status: 'ERROR_UNLOCK_LUKS' });
  await expect(exportToDrive({ selection, passphrase: 'a\nb' })).rejects.toThrow('must be one line');
  expect(await exportToDrive({ selection, passphrase: PASSPHRASE })).toMatchObject({ state: 'done' });

  expect(contentsOf(stand.path('received'))).toEqual({
    [MEMO]: 'the figures',
    [TRANSCRIPT]: expect.stringContaining(MEMO),
  });
  const folder = dirname(stand.read('archive-path'));
  expect(statfsSync(dirname(folder)).type).toBe(0x01021994);
  expect(existsSync(folder)).toBe(false);
  const journal = [...app.journal.load()];
  expect(stand.read('seen') + JSON.stringify(journal)).not.toContain(PASSPHRASE);
  expect(JSON.stringify(journal.filter(({ type }) => type.startsWith('Export')))).not.toMatch(/heron|memo|figures/);
});

test('what is printed has no subfolders, and success is not claimed', async () => {
  const { stand, print, selection } = await onQubes();
  expect((await print({ selection })).message).toContain('does not show that anything was printed');
  expect(Object.keys(contentsOf(stand.path('received'))).sort()).toEqual([
    'export_data/memo.txt',
    'export_data/transcript.txt',
  ]);
});

/** A job's ending on a drive, the drive's state, and part of the advice. */
const MEANINGS = {
  ERROR_FILE_NOT_FOUND: ['failed', 'error', 'did not reach'],
  ERROR_EXTRACTION: ['failed', 'error', 'unpack'],
  ERROR_METADATA_PARSING: ['failed', 'error', 'read the request'],
  ERROR_ARCHIVE_METADATA: ['failed', 'error', 'kind of request'],
  ERROR_LOGGING: ['failed', 'error', 'its log'],
  ERROR_GENERIC: ['failed', 'error', 'try again'],
  NO_DEVICE_DETECTED: ['failed', 'missing', 'Plug in'],
  MULTI_DEVICE_DETECTED: ['failed', 'error', 'Remove all but'],
  INVALID_DEVICE_DETECTED: ['failed', 'error', 'VeraCrypt'],
  DEVICE_LOCKED: ['failed', 'locked', 'Enter its passphrase'],
  DEVICE_WRITABLE: ['failed', 'ready', 'unlocked'],
  DEVICE_ERROR: ['failed', 'error', 'Plug the drive in again'],
  ERROR_UNLOCK_LUKS: ['failed', 'error', 'Enter it again'],
  ERROR_UNLOCK_GENERIC: ['failed', 'error', 'could not be unlocked'],
  ERROR_MOUNT: ['failed', 'error', 'file system'],
  ERROR_EXPORT: ['failed', 'error', 'Part of the export'],
  ERROR_UNMOUNT_VOLUME_BUSY: ['warning', 'error', 'does not show that the copy worked'],
  ERROR_EXPORT_CLEANUP: ['warning', 'error', 'does not show that the copy worked'],
  SUCCESS_EXPORT: ['done', 'error', 'remove it'],
  ERROR_PRINTER_NOT_FOUND: ['failed', 'missing', 'Connect'],
  ERROR_UNPRINTABLE_TYPE: ['failed', 'error', 'Audio, video'],
  ERROR_MIMETYPE_UNSUPPORTED: ['failed', 'error', 'Export it instead'],
  ERROR_MIMETYPE_DISCOVERY: ['failed', 'error', 'could not be told'],
  ERROR_PRINT: ['failed', 'error', 'converted'],
  PRINTER_PREFLIGHT_SUCCESS: ['failed', 'ready', 'seems to be'],
  PRINTER_SUCCESS: ['failed', 'error', 'check the printer'],
  PRINTER_TEST_SUCCESS: ['failed', 'error', 'test page'],
};

test('every status word has its ending, its state and its advice', async () => {
  const { stand, app, exportToDrive, selection } = await onQubes();
  expect(Object.keys(MEANINGS)).toEqual(exportStatuses);
  for (const [status, [ending, state, advice]] of Object.entries(MEANINGS)) {
    stand.set('answer', status);
    expect(await exportToDrive({ selection })).toMatchObject({
      status,
      state: ending,
      message: expect.stringContaining(advice),
    });
    expect(await app.store.settled(status.includes('PRINT') ? printer : drive)).toMatchObject({ status, state });
  }
});

test('an unknown word, silence or a failed call is no success', async () => {
  const { stand, print, exportToDrive, selection } = await onQubes();
  for (const answer of ['PRINT_SUCCESS', '', 'PRINTER_SUCCESS\nlater']) {
    stand.set('answer', answer);
    expect(await print({ selection })).toMatchObject({
      state: 'failed',
      status: null,
      message: expect.stringContaining('no answer'),
    });
  }
  stand.set('refuse');
  expect(await exportToDrive({ selection })).toMatchObject({
    state: 'failed',
    message: expect.stringContaining('Qubes policy'),
  });
});
