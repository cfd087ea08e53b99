import * as z from 'zod';
import { exportJobs } from '../../projections/views/export-jobs.ts';
import { exportSelection } from '../../projections/views/export-preview.ts';
import { randomUuid } from '../effects.ts';
import { archiveOf } from '../export/archive.ts';
import { saveArchive } from '../export/archive-file.ts';
import type { ArchivePiece } from '../export/archive-readers.ts';
import type { ExportOutcome } from '../export/exports.ts';
import { outcomeOf } from '../export/statuses.ts';
import { limits } from '../limits.ts';
import { command } from './command.ts';
import { absolutePath } from './files.ts';
import { id, ids } from './look-up.ts';

/** A frontend that makes up the `id` when it opens its dialog gets one job, however often that is confirmed. */
const job = z.strictObject({ id: id.optional(), selection: exportSelection });

/** The export service types it into a prompt. */
const passphrase = z
  .string()
  .max(limits.drivePassphraseChars)
  .regex(/^[^\r\n\0]*$/, 'must be one line');

export const exportCommands = {
  /** Copies to the encrypted drive, and returns when that has ended. A failure is an outcome, and is not thrown. */
  exportToDrive: command(
    job.extend({ passphrase: passphrase.optional() }),
    ({ exports, random }, { id = randomUuid(random), selection, passphrase }): Promise<ExportOutcome> =>
      exports.run({ id, to: 'drive', selection }, async (delivery) => {
        const unlocking = { ...delivery, passphrase: passphrase || undefined };
        return outcomeOf(
          await exports.devices.use('drive', delivery.signal, (to) => to.deliver(unlocking)),
          'SUCCESS_EXPORT',
        );
      }),
  ),

  print: command(
    job,
    ({ exports, random }, { id = randomUuid(random), selection }): Promise<ExportOutcome> =>
      exports.run({ id, to: 'printer', selection }, async (delivery) =>
        outcomeOf(
          await exports.devices.use('printer', delivery.signal, (to) => to.deliver(delivery)),
          'PRINTER_SUCCESS',
        ),
      ),
  ),

  /** Writes the archive to a path at which there is nothing yet. */
  exportToFile: command(
    job.extend({ path: absolutePath }),
    ({ exports, outlets, random }, { id = randomUuid(random), selection, path }): Promise<ExportOutcome> =>
      exports.run({ id, to: 'file', selection }, async ({ documents, now }) => {
        await saveArchive(path, archiveOf({ device: 'disk' }, documents, now), outlets.partials);
        return { state: 'done', status: null, message: 'The archive was saved. It is not encrypted.' };
      }),
  ),

  /** The archive piece by piece: ask for chunk 0, 1, 2… until one is `last`. */
  readExport: command(
    job.extend({ id, chunk: z.int().nonnegative() }),
    ({ archives }, { id, selection, chunk }): Promise<ArchivePiece> =>
      archives.read({ id, to: 'download', selection }, chunk),
  ),

  /** Stops a job, and returns when it has cleaned up. */
  cancelExport: command(z.strictObject({ id }), ({ exports }, params): Promise<void> => exports.cancel(params.id)),

  /** Notes that the journalist has seen how these jobs ended. */
  dismissExports: command(z.strictObject({ ids }), ({ store, recorder }, params): void => {
    const jobs = store
      .view(exportJobs)
      .filter(({ id, state, dismissed }) => params.ids.includes(id) && state !== 'running' && !dismissed);
    recorder.record(
      jobs.flatMap(({ id, sources }) => sources.map((source) => ({ type: 'ExportDismissed', source, job: id }))),
    );
  }),
};
