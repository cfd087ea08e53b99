import * as z from 'zod';
import type { Entry } from '../../events/index.ts';
import { records } from '../../projections/state/records.ts';
import { exportJournal } from '../diagnostics/export.ts';
import { limits } from '../limits.ts';
import { command } from './command.ts';
import { absolutePath } from './files.ts';
import { sourceNamed } from './look-up.ts';

export interface Exported {
  readonly events: number;
  /** What the file calls each source. An erased one has no designation left. */
  readonly sources: readonly { readonly designation: string | null; readonly pseudonym: string }[];
}

const exportRequest = z.strictObject({
  path: absolutePath,
  unredacted: z.boolean().default(false),
  replace: z.boolean().default(false),
  source: z.string().max(1000).optional(),
});

export const diagnosticCommands = {
  /** Writes the journal for support. `source`, a uuid or designation, narrows the answer and not the file. */
  exportJournal: command(exportRequest, async (context, { source, ...options }): Promise<Exported> => {
    const { store } = context;
    const named = source === undefined ? null : [sourceNamed(store, source)];
    const { events, pseudonyms } = await exportJournal(context, options);
    const sources = (named ?? [...store.sourceIds()]).flatMap((uuid) => {
      const pseudonym = pseudonyms ? pseudonyms.get(uuid) : uuid;
      return pseudonym ? { designation: store.source(records, uuid).record?.designation ?? null, pseudonym } : [];
    });
    return { events, sources };
  }),

  /** The next few events after a position, as they are. None means that there are no more. */
  readJournal: command(
    z.strictObject({ after: z.int().nonnegative().default(0) }),
    ({ journal }, { after }): Entry[] => {
      const entries: Entry[] = [];
      for (const entry of journal.read(after)) if (entries.push(entry) === limits.eventsPerTurn) break;
      return entries;
    },
  ),
};
