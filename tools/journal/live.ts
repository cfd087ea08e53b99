import type { EngineApi } from '../../engine/channel/api.ts';
import type { Entry } from '../../events/index.ts';
import { withoutErased } from '../../events/subjects.ts';
import type { JournalFile } from './reader.ts';

/** A running engine's journal, as if from a file. */
export async function readLiveJournal(api: Pick<EngineApi, 'readJournal'>): Promise<JournalFile> {
  const entries: Entry[] = [];
  for (;;) {
    const more = await api.readJournal({ after: entries.at(-1)?.position ?? 0 });
    // An erasure between two reads also concerns the events that were read before it.
    if (more.length === 0) return { entries: withoutErased(entries), redacted: false, damage: null };
    entries.push(...more);
  }
}
