// SecureDrop's export service in another qube. The archive may hold the passphrase, so it exists only in memory, and
// only for the length of the call.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { exportStatuses } from '../../events/exports.ts';
import type { Scratch } from '../files/scratch.ts';
import { limits } from '../limits.ts';
import type { Config } from '../profile/config.ts';
import { archiveOf, type Metadata, roomForArchive } from './archive.ts';
import type { Delivery, Destination, Destinations } from './destination.ts';
import { type Ran, run } from './program.ts';
import { type Report, report } from './statuses.ts';

const OPEN_IN_VM = ['qubes.OpenInVM', '/usr/lib/qubes/qopen-in-vm', '--view-only', '--'];

function answerOf({ ok, ending, stderr }: Ran, qube: string): Report {
  const word = stderr.trim().split('\n').at(-1)?.trim();
  const status = exportStatuses.find((known) => known === word);
  if (ok && status) return report(status);
  const message = ok
    ? `The export service in ${qube} gave no answer that Tipdesk knows. Check the drive or printer before trying again.`
    : `The call to ${qube} failed (${ending}). Check that the qube exists and that the Qubes policy allows the call.`;
  return { status: null, message };
}

export function qubesService({ qrexecClient, exportVm, printVm }: Config, scratch: Scratch): Destinations {
  const call = (qube: string, metadata: Metadata, delivery: Omit<Delivery, 'passphrase'>, timeoutMs?: number) =>
    scratch.withFolder(roomForArchive(delivery.documents), async (folder): Promise<Report> => {
      const { documents, now, signal } = delivery;
      const path = join(folder, 'archive.sd-export');
      await writeFile(path, archiveOf(metadata, documents, now), { mode: 0o600 });
      const options = { from: 'qubes-core-qrexec', signal, timeoutMs };
      return answerOf(await run(qrexecClient, ['--', qube, ...OPEN_IN_VM, path], options), qube);
    });

  const destination = (qube: string, check: Metadata['device'], device: Metadata['device']): Destination => ({
    check: (signal) => call(qube, { device: check }, { documents: [], now: 0, signal }, limits.deviceCheckMs),
    // No time limit: a copy reports no progress, and a print dialog stays open for as long as the journalist likes.
    deliver: (delivery) => call(qube, { device, encryption_key: delivery.passphrase }, delivery),
  });
  return {
    drive: destination(exportVm, 'usb-test', 'disk'),
    printer: destination(printVm, 'printer-preflight', 'printer'),
  };
}
