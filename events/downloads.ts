// Fetching and decrypting an item's content.
import { event } from './define.ts';
import { count, flag, id, name, nullable, oneOf, secret, size, text, time } from './fields.ts';
import { problem } from './problems.ts';

const item = { source: id, item: id };

/** Why a layer of the source's own encryption stayed shut. */
export const innerFaults = ['no-key', 'corrupt', 'too-large', 'too-deep'] as const;
export type InnerFault = (typeof innerFaults)[number];

/** How many such layers were opened, and what stopped the next. */
const layers = { innerLayers: count, innerFault: nullable(oneOf(...innerFaults)) };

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
  /**
   * `fileName` is the gzip header's, untrusted. `fileKey` opens the sealed file as received, and `innerKey` what its
   * inner layers held. Neither is stored anywhere else.
   */
  FileDecrypted: event(1, 'item', {
    ...item,
    fileName: nullable(name),
    size,
    fileKey: secret,
    ...layers,
    innerSize: nullable(size),
    innerKey: nullable(secret),
  }),
  TextDecrypted: event(1, 'item', { ...item, text, textAsReceived: nullable(text), ...layers }),
  /** `keyRing` identifies the set of keys that was tried, so that adding a key causes another try. */
  DecryptionFailed: event(1, 'item', { ...item, ...problem, keyRing: secret }),
};
