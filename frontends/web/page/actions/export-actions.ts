import { FileOutput, Printer } from 'lucide-react';
import type { ConversationItem, SourceRow } from '../../../../engine/channel/client.ts';
import type { Selection } from '../export/jobs.ts';
import type { Desk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import type { Action } from '../ui/button.tsx';
import { idsOf, namesOf } from './source-actions.ts';

const exporting = ({ takeOut }: Desk, label: string, subject: string, selection: Selection): Action => ({
  label,
  icon: FileOutput,
  run: () => takeOut({ print: false, subject, selection }),
});

const printing = ({ takeOut }: Desk, label: string, subject: string, selection: Selection): Action => ({
  label,
  icon: Printer,
  run: () => takeOut({ print: true, subject, selection }),
});

export const exportSources = (desk: Desk, rows: readonly SourceRow[], label: string = t.actions.export): Action =>
  exporting(desk, label, namesOf(rows), { sources: idsOf(rows) });

export const exportTranscript = (desk: Desk, { uuid, designation }: SourceRow): Action =>
  exporting(desk, t.actions.exportTranscript, designation, { sources: [uuid], files: false });

export const printTranscript = (desk: Desk, { uuid, designation }: SourceRow): Action =>
  printing(desk, t.actions.printTranscript, designation, { sources: [uuid], files: false });

/** None until the file is downloaded. */
export function fileExports(desk: Desk, source: string, { uuid, fileName }: ConversationItem): Action[] {
  if (fileName === null) return [];
  const selection = { sources: [source], transcript: false, files: [uuid] };
  return [exporting(desk, t.actions.export, fileName, selection), printing(desk, t.actions.print, fileName, selection)];
}
