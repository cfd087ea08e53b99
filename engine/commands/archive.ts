// Archiving is local: the server never hears of it.
import * as z from 'zod';
import type { Event } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { records } from '../../projections/state/records.ts';
import { TipdeskError } from '../errors.ts';
import { eraseItem, eraseSource } from '../sync/erasures.ts';
import { command } from './command.ts';
import { ensureShown, ids } from './look-up.ts';

function unarchive(read: Read, source: string): Event[] {
  const { archived, unlisted, unlistedItems } = read.source(records, source);
  if (!archived) return [];
  if (unlisted) return [eraseSource(read, source, 'deleted-here')];
  const erasures = [...(unlistedItems ?? [])].map((item) => eraseItem(read, source, item, 'deleted-elsewhere'));
  return [...erasures, { type: 'SourceUnarchived', source }];
}

export const archiveCommands = {
  /** Keeps sources here, read-only, when the server deletes them. */
  archive: command(z.strictObject({ sources: ids }), ({ store, recorder }, { sources }): void => {
    for (const source of sources) ensureShown(store, source);
    const changed = sources.filter((source) => !store.source(records, source).archived);
    recorder.record(changed.map((source): Event => ({ type: 'SourceArchived', source })));
  }),

  /** Erases whatever of them the server has deleted, and so needs `confirmed` if there is any. */
  unarchive: command(
    z.strictObject({ sources: ids, confirmed: z.boolean().default(false) }),
    ({ store, recorder }, { sources, confirmed }): void => {
      for (const source of sources) ensureShown(store, source);
      const events = sources.flatMap((source) => unarchive(store, source));
      if (!confirmed && events.some(({ type }) => type !== 'SourceUnarchived')) {
        throw new TipdeskError(
          'confirmation-needed',
          'Unarchiving erases the only copy of what the server has deleted. Nothing was changed: confirm it first.',
        );
      }
      recorder.record(events);
    },
  ),
};
