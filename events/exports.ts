// Taking content out, to a drive, a printer or an archive. A job has one row of each event for every source in it, so
// erasing a source takes its share of the job and leaves the others'. No row holds content, a name or a path.
import { event } from './define.ts';
import { flag, id, listOf, nullable, oneOf, text } from './fields.ts';

/** Every word that SecureDrop's export service answers with. Drives and printers off Qubes use the same. */
export const exportStatuses = [
  'ERROR_FILE_NOT_FOUND',
  'ERROR_EXTRACTION',
  'ERROR_METADATA_PARSING',
  'ERROR_ARCHIVE_METADATA',
  'ERROR_LOGGING',
  'ERROR_GENERIC',
  'NO_DEVICE_DETECTED',
  'MULTI_DEVICE_DETECTED',
  'INVALID_DEVICE_DETECTED',
  'DEVICE_LOCKED',
  'DEVICE_WRITABLE',
  'DEVICE_ERROR',
  'ERROR_UNLOCK_LUKS',
  'ERROR_UNLOCK_GENERIC',
  'ERROR_MOUNT',
  'ERROR_EXPORT',
  'ERROR_UNMOUNT_VOLUME_BUSY',
  'ERROR_EXPORT_CLEANUP',
  'SUCCESS_EXPORT',
  'ERROR_PRINTER_NOT_FOUND',
  'ERROR_UNPRINTABLE_TYPE',
  'ERROR_MIMETYPE_UNSUPPORTED',
  'ERROR_MIMETYPE_DISCOVERY',
  'ERROR_PRINT',
  'PRINTER_PREFLIGHT_SUCCESS',
  'PRINTER_SUCCESS',
  'PRINTER_TEST_SUCCESS',
] as const;
export type ExportStatus = (typeof exportStatuses)[number];

const targets = ['drive', 'printer', 'file', 'download'] as const;
export type ExportTarget = (typeof targets)[number];

/** `warning` needs the journalist's attention although the copy may be whole. `interrupted`: the engine stopped. */
const endings = ['done', 'warning', 'failed', 'cancelled', 'interrupted'] as const;
export type ExportEnding = (typeof endings)[number];

const job = { source: id, job: id };

export const exportEvents = {
  /** `items` are the source's files that go. */
  ExportStarted: event(1, 'source', { ...job, to: oneOf(...targets), transcript: flag, items: listOf(id) }),
  ExportEnded: event(1, 'source', {
    ...job,
    state: oneOf(...endings),
    status: nullable(oneOf(...exportStatuses)),
    message: text,
  }),
  /** The journalist has seen how the job ended. */
  ExportDismissed: event(1, 'source', job),
};
