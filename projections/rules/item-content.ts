// What there is to show of an item, and the state that explains it when there is nothing.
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
}

const GONE: Problem = {
  code: 'not-found',
  message: 'It was deleted from the server before it had been downloaded.',
  status: null,
};

/** `onServer` is false for what only an archive or a pending deletion still holds. */
export function contentOf(place: Place, { ready, fetches }: Readonly<Contents>, onServer: boolean): ItemContent {
  const { uuid, kind, counter, record, sent, draft } = place;
  const size = record?.size ?? null;
  if (draft) {
    const state = draft.state === 'failed' ? 'send-failed' : draft.state === 'sending' ? 'sending' : 'send-pending';
    return { state, text: draft.text, fileName: null, size, error: draft.error };
  }
  if (sent) return { state: 'ready', text: sent.text, fileName: null, size, error: null };

  const content = ready.get(uuid);
  if (content?.type === 'TextDecrypted')
    return { state: 'ready', text: content.text, fileName: null, size, error: null };
  if (content) {
    const fileName = safeFileName(content.fileName, counter);
    return { state: 'ready', text: null, fileName, size: content.size, error: null };
  }

  const fetch = fetches.get(uuid);
  const fetched = fetch?.state === 'downloaded' || fetch?.state === 'decryption-failed';
  if (!onServer && !fetched) return { state: 'download-failed', text: null, fileName: null, size, error: GONE };
  const state = fetch?.state ?? (kind === 'file' ? 'not-downloaded' : 'download-pending');
  return { state, text: null, fileName: null, size, error: fetch?.error ?? null };
}
