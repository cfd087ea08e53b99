// How far each item of one source is on its way from the server to being readable.
import type { Entry } from '../../events/index.ts';
import { type Problem, problemOf } from '../../events/problems.ts';
import { defineSourceState, type SourceState } from '../define.ts';

/** When something that failed is next tried, and when that was decided. */
export interface Wait {
  readonly since: number;
  readonly until: number;
}

export interface Fetch {
  state: 'download-pending' | 'downloading' | 'paused' | 'download-failed' | 'downloaded' | 'decryption-failed';
  /** The journal position of the request, which is its place in the queue. */
  requestedAt: number;
  /** Tries held against the retry limit. */
  tries: number;
  /** The most that any try has held, against which the next one's gain is judged. */
  bestBytes: number;
  wait: Wait | null;
  error: Problem | null;
  /** Set while a file's whole ciphertext is on the disk. */
  checksum: string | null;
  keyRing: string | null;
}

export interface Contents {
  ready: Map<string, Entry<'TextDecrypted' | 'FileDecrypted'>>;
  /** Items that are not ready and have a history. A message without one is simply waiting its turn. */
  fetches: Map<string, Fetch>;
}

function update({ fetches }: Contents, event: Entry & { item: string }, change: Partial<Fetch>): Fetch {
  const fetch: Fetch = {
    state: 'download-pending',
    requestedAt: event.position,
    tries: 0,
    bestBytes: 0,
    wait: null,
    error: null,
    checksum: null,
    keyRing: null,
    ...fetches.get(event.item),
    ...change,
  };
  fetches.set(event.item, fetch);
  return fetch;
}

function finish(state: Contents, event: Entry<'TextDecrypted' | 'FileDecrypted'>): void {
  state.ready.set(event.item, event);
  state.fetches.delete(event.item);
}

function interrupt({ fetches }: Contents): void {
  for (const fetch of fetches.values()) if (fetch.state === 'downloading') fetch.state = 'download-pending';
}

export const contents: SourceState<Contents> = defineSourceState<Contents>({
  name: 'contents',
  initial: () => ({ ready: new Map(), fetches: new Map() }),
  on: {
    DownloadRequested(state, event) {
      // A file that was ready is asked for again when its stored copy is damaged.
      state.ready.delete(event.item);
      const fetch = update(state, event, { requestedAt: event.position, tries: 0, wait: null, error: null });
      fetch.state = fetch.checksum === null ? 'download-pending' : 'downloaded';
    },
    DownloadStarted: (state, event) => update(state, event, { state: 'downloading', wait: null }),
    DownloadPaused: (state, event) => update(state, event, { state: 'paused', wait: null }),
    DownloadCancelled: (state, { item }) => state.fetches.delete(item),
    DownloadFailed(state, event) {
      const fetch = update(state, event, {
        state: event.gaveUp ? 'download-failed' : 'download-pending',
        wait: event.retryAt === null ? null : { since: event.at, until: event.retryAt },
        error: problemOf(event),
        checksum: null,
      });
      fetch.tries += Number(event.counted);
      fetch.bestBytes = event.code === 'checksum' ? 0 : Math.max(fetch.bestBytes, event.heldBytes);
    },
    FileDownloaded: (state, event) =>
      update(state, event, { state: 'downloaded', checksum: event.checksum, error: null }),
    DecryptionFailed: (state, event) =>
      update(state, event, { state: 'decryption-failed', wait: null, error: problemOf(event), keyRing: event.keyRing }),
    TextDecrypted: finish,
    FileDecrypted: finish,
    ItemErased(state, { item }) {
      state.ready.delete(item);
      state.fetches.delete(item);
    },
    SignInLost: interrupt,
  },
});
