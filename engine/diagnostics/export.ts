// Writes the journal as it stood at one position. It reads a few events at a time and lets the engine run in between,
// so rows may be erased under it. Then it starts again: the file never holds half a source, nor one already erased.
import { setImmediate } from 'node:timers/promises';
import { catalogue, type Entry } from '../../events/index.ts';
import { erasedBy } from '../../events/subjects.ts';
import type { Context } from '../context.ts';
import { type Random, systemRandom } from '../effects.ts';
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { VERSION } from '../version.ts';
import { idsIn } from './fields.ts';
import { eventLine, FORMAT, FORMAT_VERSION, headerLine } from './format.ts';
import { Redaction } from './redaction.ts';
import { writeWhole } from './whole-file.ts';

export interface ExportOptions {
  readonly path: string;
  readonly unredacted: boolean;
  readonly replace: boolean;
}

export interface Written {
  readonly events: number;
  /** Null if the file is unredacted. */
  readonly pseudonyms: ReadonlyMap<string, string> | null;
}

class RowsRemoved extends Error {}

async function* inTurns(entries: Iterable<Entry>): AsyncGenerator<Entry[]> {
  let turn: Entry[] = [];
  for (const entry of entries) {
    if (turn.push(entry) < limits.eventsPerTurn) continue;
    yield turn;
    turn = [];
    await setImmediate();
  }
  yield turn;
}

/** `read` is called twice: pseudonyms keep the order of the ids, so all of those must be known first. */
export function writeJournal(
  read: () => Iterable<Entry>,
  { path, unredacted, replace }: ExportOptions,
  random: Random = systemRandom,
  intact: () => boolean = () => true,
): Promise<Written> {
  return writeWhole(path, replace, async (file) => {
    const [ids, types] = [new Set<string>(), {} as Record<string, number>];
    let [events, written] = [0, 0];
    for await (const turn of inTurns(read())) {
      events += turn.length;
      for (const entry of turn) {
        types[entry.type] = catalogue[entry.type].version;
        for (const id of idsIn(entry)) ids.add(id);
      }
    }
    const redaction = unredacted ? null : new Redaction(ids, random);
    const redacted = redaction !== null;
    await file.writeFile(
      headerLine({ format: FORMAT, version: FORMAT_VERSION, tipdesk: VERSION, redacted, events, types }),
    );
    for await (const turn of inTurns(read())) {
      await file.writeFile(turn.map((entry) => eventLine(++written, redaction?.redact(entry) ?? entry)).join(''));
      if (!intact()) throw new RowsRemoved();
    }
    if (written !== events) throw new RowsRemoved();
    return { events, pseudonyms: redaction?.pseudonyms ?? null };
  });
}

export async function exportJournal(
  { journal, store, recorder, random }: Context,
  options: ExportOptions,
): Promise<Written> {
  for (let pass = 0; pass < limits.exportPasses; pass++) {
    const last = store.position;
    function* read(): Generator<Entry> {
      for (const entry of journal.read()) {
        if (entry.position > last) return;
        yield entry;
      }
    }
    let intact = true;
    const watching = recorder.recorded.subscribe((entries) => {
      intact &&= !entries.some(erasedBy);
    });
    try {
      return await writeJournal(read, options, random, () => intact);
    } catch (error) {
      if (!(error instanceof RowsRemoved)) throw error;
    } finally {
      watching.unsubscribe();
    }
  }
  throw new TipdeskError(
    'refused',
    'Deletions kept changing the journal, so no file was written. Try again when they are done, or pause syncing first.',
  );
}
