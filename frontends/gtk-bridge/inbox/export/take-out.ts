// One confirmation makes one job. How it ends is shown by `jobs.ts`, except that a refused passphrase asks again.
import GLib from 'gi://GLib';
import { type ExportRequest, needsPassphrase } from '../../../web/page/export/jobs.ts';
import type { Desk } from '../desk.ts';
import { chooseNewFile } from '../ui/dialogs.ts';
import { confirmExport } from './confirmation.ts';

/** Holds no designation, because a file's name shows in many places. */
const archiveName = (): string => `${GLib.DateTime.new_now_local().format('%Y%m%d-%H%M%S')}.sd-export`;

async function confirmAndRun(desk: Desk, request: ExportRequest, refusal: string | null): Promise<unknown> {
  const { api } = desk;
  const confirmed = await confirmExport(desk, request, refusal);
  if (!confirmed) return;
  const job = { id: GLib.uuid_string_random() as string, selection: request.selection };
  if (confirmed.to === 'printer') return api.print(job);
  if (confirmed.to === 'file') {
    const path = await chooseNewFile(desk.window, archiveName());
    return path && api.exportToFile({ ...job, path });
  }
  const outcome = await api.exportToDrive({ ...job, passphrase: confirmed.passphrase });
  // A passphrase field must not take the keys of someone who has gone on to write. The job's banner tells them.
  if (!needsPassphrase(outcome) || !desk.mayInterrupt) return;
  desk.run(api.dismissExports({ ids: [job.id] }));
  return confirmAndRun(desk, request, outcome.message);
}

/** The `export` and `print` actions' work. A key that repeats before the dialog has the focus opens no second one. */
export const takeOut = (desk: Desk, request: ExportRequest) => (): void => {
  if (desk.front === desk.window) desk.run(confirmAndRun(desk, request, null));
};
