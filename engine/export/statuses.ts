// What each status word means for the journalist.
import type { ExportEnding, ExportStatus } from '../../events/exports.ts';
import type { DeviceState } from '../../projections/views/devices.ts';

/** What a destination answers. `status` is null where no word applies. */
export interface Report {
  readonly status: ExportStatus | null;
  readonly message: string;
}

export interface Outcome extends Report {
  readonly state: ExportEnding;
}

const SERVICE = 'Nothing was exported or printed. Try again; if it recurs, have the export qube updated.';
const UNPROVEN = 'This does not show that the copy worked, so check the files on the drive before relying on them.';

const MESSAGES: Readonly<Record<ExportStatus, string>> = {
  ERROR_FILE_NOT_FOUND: `The archive did not reach the export service. ${SERVICE}`,
  ERROR_EXTRACTION: `The export service could not unpack the archive; its qube may be out of space. ${SERVICE}`,
  ERROR_METADATA_PARSING: `The export service could not read the request. ${SERVICE}`,
  ERROR_ARCHIVE_METADATA: `The export service does not know this kind of request. ${SERVICE}`,
  ERROR_LOGGING: `The export service could not open its log. ${SERVICE}`,
  ERROR_GENERIC: 'The export service failed without saying why. Check the drive or printer, then try again.',
  NO_DEVICE_DETECTED: 'No drive was found. Plug in an encrypted USB drive.',
  MULTI_DEVICE_DETECTED: 'More than one drive is plugged in. Remove all but the one to export to.',
  INVALID_DEVICE_DETECTED:
    'This drive cannot be used. Plug in a writable one with exactly one LUKS volume, or unlock a VeraCrypt drive first.',
  DEVICE_LOCKED: 'The drive is locked. Enter its passphrase.',
  DEVICE_WRITABLE: 'The drive is unlocked. You can export to it.',
  DEVICE_ERROR: 'The drives could not be listed. Plug the drive in again, then try again.',
  ERROR_UNLOCK_LUKS: 'That passphrase did not unlock the drive. Enter it again.',
  ERROR_UNLOCK_GENERIC: 'The drive could not be unlocked, and nothing was copied. Plug it in again, then try again.',
  ERROR_MOUNT: 'The drive was unlocked but could not be mounted. Check its file system, or use another drive.',
  ERROR_EXPORT:
    'Copying failed, perhaps because space ran out. Part of the export may be on the drive: delete it, free some ' +
    'space and try again.',
  ERROR_UNMOUNT_VOLUME_BUSY: `The drive is in use and still unlocked. Close what uses it, then lock it. ${UNPROVEN}`,
  ERROR_EXPORT_CLEANUP: `The drive may still be unlocked. Lock it before you remove it. ${UNPROVEN}`,
  SUCCESS_EXPORT: 'The export is on the drive, which is locked again. You can remove it.',
  ERROR_PRINTER_NOT_FOUND: 'No printer was found. Connect a driverless USB printer and switch it on.',
  ERROR_UNPRINTABLE_TYPE: 'Audio, video, archives and DjVu cannot be printed. Export the file instead.',
  ERROR_MIMETYPE_UNSUPPORTED: 'This type of file cannot be printed. Export it instead.',
  ERROR_MIMETYPE_DISCOVERY: 'The type of the file could not be told, so it was not printed. Export it instead.',
  ERROR_PRINT: 'The file could not be converted for printing. Export it instead.',
  PRINTER_PREFLIGHT_SUCCESS: 'A printer seems to be connected. Check that it has paper.',
  PRINTER_SUCCESS: 'The print dialog was closed. That does not show that anything was printed, so check the printer.',
  PRINTER_TEST_SUCCESS: 'The dialog for the test page was closed. Check the printer to see whether it was printed.',
};

export const report = (status: ExportStatus, message: string = MESSAGES[status]): Report => ({ status, message });

/** Ends a job or a check with a status word. */
export class Refusal extends Error {
  readonly report: Report;

  constructor(status: ExportStatus, message?: string) {
    super(status);
    this.report = report(status, message);
  }
}

const STATES: Partial<Record<ExportStatus, DeviceState['state']>> = {
  DEVICE_WRITABLE: 'ready',
  PRINTER_PREFLIGHT_SUCCESS: 'ready',
  DEVICE_LOCKED: 'locked',
  NO_DEVICE_DETECTED: 'missing',
  ERROR_PRINTER_NOT_FOUND: 'missing',
};

export const deviceStateOf = (found: Report): DeviceState => ({
  state: (found.status && STATES[found.status]) ?? 'error',
  ...found,
  busy: false,
});

/** Only a job's own word of success counts as one. */
export function outcomeOf(answer: Report, success: ExportStatus): Outcome {
  const doubtful = answer.status === 'ERROR_UNMOUNT_VOLUME_BUSY' || answer.status === 'ERROR_EXPORT_CLEANUP';
  return { state: answer.status === success ? 'done' : doubtful ? 'warning' : 'failed', ...answer };
}
