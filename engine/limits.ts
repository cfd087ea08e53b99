// Every fixed limit on size, time and rate. Those that a user may change are settings.
const KIB = 1024;
const MIB = 1024 * KIB;
const SECOND_MS = 1000;
const MINUTE_MS = 60 * SECOND_MS;

export const limits = {
  /** Requests under way at once in the main lane, and files arriving at once in the other. */
  connections: 8,
  fileDownloads: 3,
  /** Messages downloaded and waiting for a decryption thread. */
  textsInMemory: 64,
  /** Results of downloads that arrive within this time share one transaction. */
  groupCommitMs: 40,

  /** A connection that brings no byte for this long is given up. */
  stallMs: MINUTE_MS,
  requestMs: 2 * MINUTE_MS,
  listingMs: 30 * MINUTE_MS,
  /** Added to a proxy process's time, since its qube may have to boot. */
  proxyBootMs: MINUTE_MS,
  /** For a request to `tipdesk proxy` that names no timeout. */
  proxyDefaultMs: 10 * SECOND_MS,
  /** How many times over a download may use its budget within one proxy process. */
  proxyRenewals: 100,
  longestAttemptMs: 24 * 60 * MINUTE_MS,
  signOutMs: 15 * SECOND_MS,
  /** Requests lost in a row after which the network counts as dead. */
  lossesBeforePause: 8,
  firstRetryMs: SECOND_MS,
  longestRetryMs: 5 * MINUTE_MS,
  /** Server errors after which a reply is shown as failed, so that the ones behind it can go. */
  replyRefusals: 10,
  /** Passes without progress after which the `sync` command stops. */
  syncPasses: 3,
  undoMs: 10 * SECOND_MS,
  /** How long the queue rests after the journal refused a write. */
  faultRestMs: 30 * SECOND_MS,
  /** Rows that retention reads before it gives way to other work. */
  retentionRowsAtOnce: 500,
  progressIntervalMs: 200,

  /** API v2. A batch of records weighs one for each item, and halves after a timeout; so does a shard of the index. */
  batchWeight: 800,
  smallestBatchWeight: 10,
  shardEntries: 5000,
  /** So much of a batch is journalled before the engine gets a turn. */
  weightPerTurn: 200,
  /** An index this small did not fail for its size. */
  smallIndexEntries: 500,
  /** Failures in a row after which a round gives up, and leaves the smaller requests to the next. */
  shrinksPerRound: 4,
  /** Sources whose items a large sync fetches ahead of the rest. */
  newestSources: 32,
  eventsPerRequest: 20,
  eventBytesPerRequest: MIB,
  /** How often one try sends an event again after a conflict or a used id. */
  eventPasses: 3,

  answerBytes: MIB,
  listingBytes: 256 * MIB,
  textBytes: 8 * MIB,
  /** How far a download may run past its listed size. */
  sizeSlackBytes: MIB,
  /** A download is flushed this often, so that no single flush holds the engine up. */
  flushBytes: 16 * MIB,
  proxyRequestBytes: 5_000_000,
  proxyHeaderBytes: 128 * KIB,
  replyChars: 100_000,
  compositionChars: 1_000_000,
  passphraseChars: 128,
  keyFileBytes: 4 * MIB,
  gzipHeaderBytes: 128 * KIB,
  /** How many layers of a source's own encryption are opened. */
  innerLayers: 3,
  armorHeaderBytes: 4 * KIB,
  sessionKeysBytes: 64 * KIB,
  gpgStatusBytes: 256 * KIB,
  /** Long enough for the key qube to start, and for the journalist to answer its prompt. */
  gpgSilenceMs: 3 * MINUTE_MS,
  /** How long a thread gets to end its gpg processes. */
  threadCloseMs: 2 * SECOND_MS,
  qubesDbMs: 10 * SECOND_MS,

  /** How long `doctor` waits, and the free space below which it reports a fault, or warns. */
  doctorProxyMs: 5 * SECOND_MS,
  doctorServerMs: MINUTE_MS,
  leastFreeBytes: 50 * MIB,
  amplyFreeBytes: 1024 * MIB,

  devicePollMs: 2 * SECOND_MS,
  /** Long enough for the export qube to start. */
  deviceCheckMs: 2 * MINUTE_MS,
  mountTries: 3,
  mountRetryMs: 500,
  drivePassphraseChars: 512,
  programOutputChars: MIB,
  printedTextBytes: 2 * MIB,
  /** An archive that is being downloaded is given up when its reader asks for nothing for this long. */
  exportIdleMs: 5 * MINUTE_MS,

  /** One message to the engine over its socket. */
  requestFrameBytes: 16 * MIB,
  subscriptionsPerClient: 256,
  idleThreadMs: 5 * SECOND_MS,

  /** An exported journal that is read back: the file, also once gunzipped; one line; and brackets within brackets. */
  journalFileBytes: 256 * MIB,
  journalLineChars: 20 * MIB,
  journalNesting: 8,
  /** Events handled before the engine gets a turn, and how often an export starts again after an erasure. */
  eventsPerTurn: 500,
  exportPasses: 5,

  /** The least time between two requests to the update feed, and how much of its answer is kept. */
  updateCheckMs: 12 * 60 * MINUTE_MS,
  changelogChars: 20_000,
  releaseTagChars: 64,
  releaseUrlChars: 2000,

  /** What the demo server takes from a source. */
  demoMessageChars: 100_000,
  demoUploadInMemoryBytes: 512 * KIB,
  demoUploadBytes: 500 * MIB,
} as const;

/** Doubles with each try. */
export const retryDelayMs = (tries: number): number =>
  Math.min(limits.firstRetryMs * 2 ** Math.max(0, tries - 1), limits.longestRetryMs);
