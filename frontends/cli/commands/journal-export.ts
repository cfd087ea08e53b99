import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { partialPath } from '../../../engine/diagnostics/whole-file.ts';
import { withEngine } from '../engine.ts';
import { counted, table } from '../format.ts';
import { onInterrupt } from '../interrupt.ts';
import { note, print } from '../terminal.ts';

interface ExportFlags {
  readonly to: string;
  readonly source?: string;
  readonly pseudonyms?: boolean;
  readonly unredacted?: boolean;
  readonly force?: boolean;
}

const UNREDACTED = `Warning: this file is unredacted and not encrypted. It holds every message, reply, designation,
name and real time, and the keys to downloaded files. It can identify your sources, and deleting one will not erase it
there. Do not send it to support.`;

const REDACTED = `The file is redacted.
  It holds:    what happened in which order, how many sources and items there are, their states, error codes, rough
               sizes, and the time between events. Ids are pseudonyms, made for this file only.
  It lacks:    messages, replies, designations, names, file names, keys, the server's address and real dates.
Counts and rhythm still say something about your work, so send it only to someone you trust.`;

const HOW_TO_POINT = `To tell support which source you mean, export with --source "DESIGNATION", which prints its pseudonym.
For a file already sent, run: tipdesk journal log --source "DESIGNATION"
and give support just one number from its first column. The file has the same positions.`;

export async function exportJournal(
  { to, source, pseudonyms, unredacted, force }: ExportFlags,
  command: Command,
): Promise<void> {
  const path = resolve(to);
  const { events, sources } = await onInterrupt(
    () => rm(partialPath(path), { force: true }),
    () => withEngine(command, ({ api }) => api.exportJournal({ path, source, unredacted, replace: force })),
  );
  print(path);
  note(`Wrote ${counted(events, 'event')}. ${unredacted ? UNREDACTED : REDACTED}`);
  if (source !== undefined || pseudonyms) {
    print(table([['PSEUDONYM', 'SOURCE'], ...sources.map((row) => [row.pseudonym, row.designation ?? '(deleted)'])]));
    note('Give support the pseudonym, never the designation. This table is not in the file and is not kept.');
  } else if (!unredacted) note(HOW_TO_POINT);
}
