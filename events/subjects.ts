// Whom an event is about, and which rows an erasure takes with it.
import { catalogue, type Entry, type Event } from './index.ts';

export interface Subject {
  readonly source?: string;
  readonly item?: string;
  readonly journalist?: string;
}

export function subjectOf(event: Event): Subject {
  const { source, item, journalist } = event as { source?: string; item?: string | null; journalist?: string };
  switch (catalogue[event.type].subject) {
    case 'none':
      return {};
    case 'journalist':
      return { journalist };
    case 'source':
      return { source };
    case 'item':
      return item === null ? { source } : { source, item };
  }
}

/** The subject whose earlier rows this event removes, if it is an erasure. */
export function erasedBy(event: Event): Subject | null {
  switch (event.type) {
    case 'SourceErased':
      return { source: event.source };
    case 'ItemErased':
      return { source: event.source, item: event.item };
    case 'JournalistErased':
      return { journalist: event.journalist };
    default:
      return null;
  }
}

/** Whether erasing `erased` takes a row about `subject` with it. */
const covers = (erased: Subject, subject: Subject): boolean =>
  erased.journalist !== undefined
    ? erased.journalist === subject.journalist
    : erased.source === subject.source && (erased.item === undefined || erased.item === subject.item);

/** Drops the events that a later one erases, as the journal does. */
export function withoutErased(entries: readonly Entry[]): Entry[] {
  const later = new Map<string | undefined, Subject[]>();
  const kept: Entry[] = [];
  for (const entry of entries.toReversed()) {
    const subject = subjectOf(entry);
    const erasures = later.get(subject.source) ?? [];
    if (erasures.some((erased) => covers(erased, subject))) continue;
    kept.push(entry);
    const erased = erasedBy(entry);
    if (erased) later.set(subject.source, [...erasures, erased]);
  }
  return kept.reverse();
}
