// Fetching and decrypting an item's content.
import { event } from './define.ts';
import { flag, id, name, nullable, secret, size, text, time } from './fields.ts';
import { problem } from './problems.ts';

const item = { source: id, item: id };

export const downloadEvents = {
  DownloadRequested: event(1, 'item', item),
  /** Files only: a message is one short request, told by its outcome. */
  DownloadStarted: event(1, 'item', item),
  DownloadPaused: event(1, 'item', item),
  DownloadCancelled: event(1, 'item', item),
  /** `counted` tries are held against the retry limit; past it, the download has `gaveUp`. */
  DownloadFailed: event(1, 'item', {
    ...item,
    ...problem,
    heldBytes: size,
    counted: flag,
    gaveUp: flag,
    retryAt: nullable(time),
  }),
  FileDownloaded: event(1, 'item', { ...item, checksum: secret }),
  /** `fileName` is the gzip header's, untrusted. `fileKey` opens the sealed file and is stored nowhere else. */
  FileDecrypted: event(1, 'item', { ...item, fileName: nullable(name), size, fileKey: secret }),
  TextDecrypted: event(1, 'item', { ...item, text }),
  /** `keyRing` identifies the set of keys that was tried, so that adding a key causes another try. */
  DecryptionFailed: event(1, 'item', { ...item, ...problem, keyRing: secret }),
};
