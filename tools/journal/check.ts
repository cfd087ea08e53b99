// Finds what a journal alone can show to be wrong.
import type { Entry } from '../../events/index.ts';
import { views } from '../../projections/registry.ts';
import { ProjectionFailed } from '../../projections/runtime/folds.ts';
import { same } from '../../projections/runtime/same.ts';
import type { Store } from '../../projections/runtime/store.ts';
import { ActionWatch } from './action-watch.ts';
import { type Finding, newRules } from './invariants.ts';
import type { Damage } from './reader.ts';
import { replay } from './replay.ts';

export interface Report {
  readonly events: number;
  readonly anomalies: readonly Finding[];
  /** Trouble that the engine dealt with as it should. */
  readonly notes: readonly Finding[];
}

/** A listing that named what was already deleted. The round's own event tells whether it had left before that. */
function lateListings(entries: readonly Entry[]): Finding[] {
  const deletions = new Map<string, number>();
  const found: Finding[] = [];
  let inRound: Entry<'LateAnswerDropped'>[] = [];
  const endRound = (askedAt: number | null): void => {
    for (const { source, item, position } of inRound) {
      const deletedAt = deletions.get(item ?? source) ?? 0;
      const why =
        askedAt === null
          ? 'The round did not end'
          : askedAt < deletedAt
            ? `The round had left before that, after event ${askedAt}, so its answer was stale`
            : 'The round left after that, so the server still has it or serves an old list';
      const message = `The server listed this ${item ? 'item' : 'source'} after its deletion at event ${deletedAt}. ${why}. The record was dropped.`;
      found.push({ kind: 'listed-after-deletion', position, source, id: item ?? source, message });
    }
    inRound = [];
  };
  for (const entry of entries) {
    if (entry.type === 'SourceErased' || entry.type === 'SourceUnlisted') deletions.set(entry.source, entry.position);
    if (entry.type === 'ItemErased') deletions.set(entry.item, entry.position);
    if (entry.type === 'LateAnswerDropped' && entry.about === 'listing') inRound.push(entry);
    if (entry.type === 'SyncFinished' || entry.type === 'SyncFailed') endRound(entry.askedAt);
    if (entry.type === 'SignedIn') endRound(null);
  }
  endRound(null);
  return found;
}

const COMPARED = ['sources', 'outbox', 'downloads', 'status', 'action-queue'] as const;

/** Invariant 6: views that followed the journal event by event are those of a replay in one go. */
function replayFaults(followed: Store, entries: readonly Entry[]): Finding[] {
  const again = replay(entries);
  return COMPARED.filter(
    (name) => !same(followed.view<unknown, never>(views[name]), again.view<unknown, never>(views[name])),
  ).map((name) => ({
    kind: 'replay-differs',
    position: followed.position,
    source: null,
    id: null,
    message: `The view "${name}" depends on how the events are batched.`,
  }));
}

const inOrder = (findings: readonly Finding[]): Finding[] => findings.toSorted((a, b) => a.position - b.position);

export function check({ entries, damage }: { entries: readonly Entry[]; damage?: Damage | null }): Report {
  const [store, rules, watch] = [replay([]), newRules(), new ActionWatch()];
  /** Each fault is told once, however many events repeat it. */
  const broken = new Map<string, Finding>();
  const anomalies = lateListings(entries);
  const general = (kind: string, position: number, message: string): void =>
    void anomalies.push({ kind, position, source: null, id: null, message });
  let notes: Finding[] = [];
  try {
    for (const entry of entries) {
      const source = 'source' in entry ? entry.source : null;
      for (const fault of rules.flatMap((rule) => rule(entry, store))) {
        const finding = { position: entry.position, source, id: 'item' in entry ? entry.item : source, ...fault };
        const key = `${finding.kind} ${finding.id ?? finding.position}`;
        if (!broken.has(key)) broken.set(key, finding);
      }
      watch.see(entry, store);
      store.apply([entry]);
      if (entry.type === 'SyncFinished') for (const name of COMPARED) store.view<unknown, never>(views[name]);
    }
    for (const finding of [...watch.anomalies(store), ...replayFaults(store, entries)]) anomalies.push(finding);
    notes = watch.notes(store).filter((note) => !anomalies.some(({ id }) => id === note.id));
  } catch (error) {
    if (!(error instanceof ProjectionFailed)) throw error;
    general('projection-failed', error.failure.position, error.message);
  }
  if (damage) general('damaged-file', entries.at(-1)?.position ?? 0, damage.message);
  return { events: entries.length, anomalies: inOrder([...anomalies, ...broken.values()]), notes: inOrder(notes) };
}
