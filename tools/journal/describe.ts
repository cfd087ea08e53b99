// An event in plain words, and its fields for those who want them.
import { fieldsOf, mapLeaves } from '../../engine/diagnostics/fields.ts';
import type { Entry, EventType } from '../../events/index.ts';
import type { Problem } from '../../events/problems.ts';
import { isoTime } from '../../projections/rules/time.ts';

export const cause = ({ code, status }: Problem): string => (status === null ? code : `${code}, HTTP ${status}`);

const items = ({ length }: readonly string[]): string => (length === 1 ? '1 item' : `${length} items`);

const retry = (retryAt: number | null, at: number): string =>
  retryAt === null ? 'It waits for the journalist.' : `The next try is due in ${Math.round((retryAt - at) / 1000)} s.`;

const ERASED_BECAUSE = {
  'deleted-here': 'the server confirmed its deletion',
  'deleted-elsewhere': 'the server no longer lists it',
  discarded: 'it was discarded unsent',
};

const SENTENCES: { readonly [Type in EventType]?: (event: Entry<Type>) => string } = {
  SignedIn: ({ journalist, api }) => `${journalist} signed in, over API ${api}.`,
  SignInFailed: (event) => `Signing in failed (${cause(event)}).`,
  SignedOut: () => 'The journalist signed out.',
  SignInExpired: () => 'The server stopped accepting the sign-in.',
  SignInLost: () => 'The engine started after a crash. Whatever was in flight may have arrived.',
  NetworkLost: (event) => `The server could no longer be reached (${cause(event)}).`,
  NetworkReturned: () => 'The server could be reached again.',
  QueuePaused: () => 'The journalist paused syncing.',
  QueueResumed: () => 'The journalist resumed syncing.',
  SyncFinished: ({ askedAt }) => `A round that left after event ${askedAt} finished.`,
  SyncFailed: (event) => `A round that left after event ${event.askedAt} failed (${cause(event)}).`,
  JournalistListed: () => 'The server listed an account.',
  SourceListed: ({ starred }) => `The server listed the source, ${starred ? 'starred' : 'not starred'}.`,
  SourceKeyListed: ({ publicKey }) => `The server listed ${publicKey ? 'a' : 'no'} key for the source.`,
  ItemListed: ({ kind, counter, seenBy }) =>
    `The server listed a ${kind} with counter ${counter}, seen by ${seenBy.length}.`,
  SourceRechecked: ({ askedAt }) =>
    `A round that left after event ${askedAt} read the source, so its records count again.`,
  SourceUnlisted: () => 'The server no longer lists the source. This copy is kept.',
  ItemUnlisted: () => 'The server no longer lists the item. This copy is kept.',
  RecordRejected: ({ kind }) => `The server sent a malformed ${kind} record, which was left out.`,
  DownloadRequested: () => 'Its download was requested.',
  DownloadStarted: () => 'Its download started.',
  DownloadPaused: () => 'Its download was paused.',
  DownloadCancelled: () => 'Its download was cancelled.',
  DownloadFailed: (event) => `Its download failed (${cause(event)}). ${retry(event.retryAt, event.at)}`,
  FileDownloaded: () => 'The file arrived whole.',
  FileDecrypted: () => 'The file was decrypted.',
  TextDecrypted: () => 'Its text was downloaded and decrypted.',
  DecryptionFailed: (event) => `It could not be decrypted (${cause(event)}).`,
  CompositionSaved: () => 'Text being typed was saved.',
  ReplyQueued: ({ anchor }) => `The journalist wrote a reply, after counter ${anchor}.`,
  StarQueued: ({ starred }) => `The journalist ${starred ? 'starred' : 'unstarred'} the source.`,
  SeenQueued: (event) => `The journalist saw ${items(event.items)}.`,
  ItemDeletionQueued: (event) => `The journalist asked to delete ${items(event.items)}.`,
  SourceDeletionQueued: () => 'The journalist asked to delete the source.',
  ActionAttempted: () => 'A try began.',
  ActionFailed: (event) =>
    `The try failed (${cause(event)}).${event.doubt ? ' The server may have acted all the same.' : ''} ${retry(event.retryAt, event.at)}`,
  ActionAccepted: () => 'The server accepted the action.',
  ReplyStored: ({ counter }) => `The server confirmed that it holds the reply, with counter ${counter}.`,
  ActionRetried: () => 'Another try was asked for, by hand or by the sync command.',
  ActionCancelled: () => 'The journalist took the action back.',
  ExportStarted: (event) =>
    `An export to a ${event.to} began, with ${items(event.items)}${event.transcript ? ' and the transcript' : ''}.`,
  ExportEnded: ({ state, status }) => `The export ended: ${state}${status ? ` (${status})` : ''}.`,
  ExportDismissed: () => 'The journalist saw how the export ended.',
  SourceErased: (event) => `The source and its events were erased: ${ERASED_BECAUSE[event.cause]}.`,
  ItemErased: (event) => `The item and its events were erased: ${ERASED_BECAUSE[event.cause]}.`,
  LateAnswerDropped: ({ about, item }) =>
    `An answer (${about}) spoke of the ${item ? 'item' : 'source'} after its erasure, and was dropped.`,
};

/** An event without a sentence of its own is told by its name. */
export const sentenceOf = (entry: Entry): string =>
  SENTENCES[entry.type]?.(entry as never) ??
  `${entry.type.replace(/\B[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)}.`;

/** For display: times are dates, and a key or hash is only said to be there. */
export const shownFields = (entry: Entry): Record<string, unknown> =>
  Object.fromEntries(
    fieldsOf(entry).map(([name, { privacy }, value]) => [
      name,
      mapLeaves(value, (leaf) =>
        privacy === 'time' ? isoTime(leaf as number) : privacy === 'secret' ? '[secret]' : leaf,
      ),
    ]),
  );
