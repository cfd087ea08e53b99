// What there is to show of an item, and the state that explains it when there is nothing.
import type { InnerFault } from '../../events/downloads.ts';
import type { Entry } from '../../events/index.ts';
import type { Problem } from '../../events/problems.ts';
import type { Contents, Fetch } from '../state/contents.ts';
import { safeFileName } from './file-name.ts';
import type { Place } from './timeline.ts';

export type ItemState =
  Fetch['state'] | 'not-downloaded' | 'send-pending' | 'sending' | 'send-failed' | 'ready' | 'deleted-locally';

export interface ItemContent {
  readonly state: ItemState;
  readonly text: string | null;
  readonly fileName: string | null;
  /** Bytes of a decrypted file; until then, and for other items, bytes of ciphertext. */
  readonly size: number | null;
  readonly error: Problem | null;
  /** How many layers of encryption that the source added were opened. */
  readonly innerLayers: number;
  /** Why such a layer is still shut, in a sentence. */
  readonly innerProblem: string | null;
  /** The form before those layers were opened. Null if none was. */
  readonly textAsReceived: string | null;
  readonly fileNameAsReceived: string | null;
  readonly sizeAsReceived: number | null;
}

export const NO_CONTENT: Omit<ItemContent, 'state'> = {
  text: null,
  fileName: null,
  size: null,
  error: null,
  innerLayers: 0,
  innerProblem: null,
  textAsReceived: null,
  fileNameAsReceived: null,
  sizeAsReceived: null,
};

const SHUT_BECAUSE: Readonly<Record<InnerFault, string>> = {
  'no-key': 'to a key that this profile lacks',
  corrupt: 'but that encryption is damaged or unsafe',
  'too-large': 'and its content is larger than maxUnpackedMiB allows',
  'too-deep': 'more times over than Tipdesk opens',
};

function decrypted(content: Entry<'TextDecrypted' | 'FileDecrypted'>, { kind, counter }: Place): Partial<ItemContent> {
  const { innerLayers, innerFault } = content;
  const kept = innerLayers > 0 ? 'It was opened as far as possible.' : 'It is kept as received.';
  const innerProblem = innerFault
    ? `The source encrypted this before sending it, ${SHUT_BECAUSE[innerFault]}. ${kept}`
    : null;
  if (content.type === 'TextDecrypted') {
    const { text, textAsReceived } = content;
    // A reply is shown as its source sees it.
    return kind === 'reply' ? { text: textAsReceived ?? text } : { text, textAsReceived, innerLayers, innerProblem };
  }
  const fileName = safeFileName(content.fileName, counter);
  if (!innerLayers) return { fileName, size: content.size, innerProblem };
  const endings = new RegExp(`(\\.(gpg|asc|pgp)){1,${innerLayers}}$`, 'i');
  return {
    fileName: fileName.replace(endings, ''),
    size: content.innerSize,
    innerLayers,
    innerProblem,
    fileNameAsReceived: fileName,
    sizeAsReceived: content.size,
  };
}

const GONE: Problem = {
  code: 'not-found',
  message: 'It was deleted from the server before it had been downloaded.',
  status: null,
};

/** `onServer` is false for what only an archive or a pending deletion still holds. */
export function contentOf(place: Place, { ready, fetches }: Readonly<Contents>, onServer: boolean): ItemContent {
  const { uuid, kind, record, sent, draft } = place;
  const size = record?.size ?? null;
  if (draft) {
    const state = draft.state === 'failed' ? 'send-failed' : draft.state === 'sending' ? 'sending' : 'send-pending';
    return { state, ...NO_CONTENT, text: draft.text, size, error: draft.error };
  }
  if (sent) return { state: 'ready', ...NO_CONTENT, text: sent.text, size };

  const content = ready.get(uuid);
  if (content) return { state: 'ready', ...NO_CONTENT, size, ...decrypted(content, place) };

  const fetch = fetches.get(uuid);
  const fetched = fetch?.state === 'downloaded' || fetch?.state === 'decryption-failed';
  if (!onServer && !fetched) return { state: 'download-failed', ...NO_CONTENT, size, error: GONE };
  const state = fetch?.state ?? (kind === 'file' ? 'not-downloaded' : 'download-pending');
  return { state, ...NO_CONTENT, size, error: fetch?.error ?? null };
}
