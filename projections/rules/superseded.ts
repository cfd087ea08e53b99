// Which old events can go without changing any view. Whatever is not named here stays for good.
import type { Entry, EventType } from '../../events/index.ts';
import { Folds } from '../runtime/folds.ts';
import { actions } from '../state/actions.ts';

/** An event is superseded by any later one of these types about the same subject. */
const SUPERSEDED_BY: { readonly [Type in EventType]?: readonly EventType[] } = {
  SyncFinished: ['SyncFinished'],
  SyncFailed: ['SyncFailed', 'SyncFinished', 'SignedIn'],
  SignedIn: ['SignedIn'],
  SignInFailed: ['SignedIn'],
  SignedOut: ['SignedIn'],
  SignInExpired: ['SignedIn'],
  NetworkLost: ['NetworkLost', 'NetworkReturned', 'SignedIn'],
  NetworkReturned: ['NetworkLost', 'NetworkReturned', 'SignedIn'],
  QueuePaused: ['QueuePaused', 'QueueResumed', 'SignedIn'],
  QueueResumed: ['QueuePaused', 'QueueResumed', 'SignedIn'],
  NoticesDismissed: ['NoticesDismissed'],
  RetentionApplied: ['RetentionApplied'],
  UpdateChecksChosen: ['UpdateChecksChosen'],
  UpdateCheckStarted: ['UpdateCheckStarted', 'UpdateCheckPostponed'],
  UpdateCheckPostponed: ['UpdateCheckStarted', 'UpdateCheckPostponed'],
  UpdateFeedRead: ['UpdateFeedRead'],
  UpdateCheckFailed: ['UpdateCheckFailed', 'UpdateFeedRead'],
  JournalistListed: ['JournalistListed'],
  SourceListed: ['SourceListed'],
  SourceKeyListed: ['SourceKeyListed'],
  ItemListed: ['ItemListed'],
  SourceArchived: ['SourceArchived', 'SourceUnarchived'],
  SourceUnarchived: ['SourceArchived', 'SourceUnarchived'],
  CompositionSaved: ['CompositionSaved', 'ReplyQueued'],
  ...Object.fromEntries(
    (
      [
        'DownloadRequested',
        'DownloadStarted',
        'DownloadPaused',
        'DownloadCancelled',
        'DownloadFailed',
        'FileDownloaded',
        'DecryptionFailed',
        'FileDecrypted',
      ] as const
    ).map((type) => [type, ['TextDecrypted', 'FileDecrypted']]),
  ),
};

/** The other way round: the types that an event supersedes. */
const SUPERSEDES = new Map<string, string[]>();
for (const [older, newer] of Object.entries(SUPERSEDED_BY)) {
  for (const type of newer) SUPERSEDES.set(type, [...(SUPERSEDES.get(type) ?? []), older]);
}

function subjectKey(entry: Entry): string {
  if (entry.type === 'JournalistListed') return entry.journalist;
  return 'source' in entry ? `${entry.source} ${'item' in entry ? entry.item : ''}` : '';
}

function note(rows: Map<string, number[]>, key: string, position: number): void {
  if (!rows.get(key)?.push(position)) rows.set(key, [position]);
}

/** Give it the whole journal in order, a piece at a time if need be, and then ask for `positions`. */
export class SupersededRows {
  readonly #lastOld: number;
  readonly #superseded: number[] = [];
  /** Old rows that a later event may yet supersede, by type and subject. */
  readonly #waiting = new Map<string, number[]>();
  /** An action's rows go all together, if it had ended by the last old row. */
  readonly #stories = new Map<string, number[]>();
  readonly #actionsThen = new Folds([actions]);

  /** Rows up to and including `lastOld` may go. */
  constructor(lastOld: number) {
    this.#lastOld = lastOld;
  }

  add(entry: Entry): void {
    const subject = subjectKey(entry);
    for (const type of SUPERSEDES.get(entry.type) ?? []) {
      for (const position of this.#waiting.get(`${type} ${subject}`) ?? []) this.#superseded.push(position);
      this.#waiting.delete(`${type} ${subject}`);
    }
    if (entry.position > this.#lastOld) return;
    this.#actionsThen.apply(entry, { globals: new Set(), sources: new Set() });
    if (entry.type in SUPERSEDED_BY) note(this.#waiting, `${entry.type} ${subject}`, entry.position);
    else if ('action' in entry) note(this.#stories, `${entry.source} ${entry.action}`, entry.position);
    // All that it does is end actions, whose rows then go too.
    else if (entry.type === 'SourceRechecked') this.#superseded.push(entry.position);
  }

  positions(): number[] {
    const ended = [...this.#stories].filter(([key]) => {
      const [source = '', action = ''] = key.split(' ');
      return !this.#actionsThen.source(actions, source).open.has(action);
    });
    return this.#superseded.concat(ended.flatMap(([, positions]) => positions));
  }
}

/** The entries that retention would leave if all of them were old. */
export function withoutSuperseded(entries: readonly Entry[], lastOld = Number.POSITIVE_INFINITY): Entry[] {
  const rows = new SupersededRows(lastOld);
  for (const entry of entries) rows.add(entry);
  const gone = new Set(rows.positions());
  return entries.filter(({ position }) => !gone.has(position));
}
