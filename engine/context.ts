import type { Store } from '../projections/runtime/store.ts';
import type { Effects } from './effects.ts';
import type { Outlets } from './export/outlets.ts';
import type { FileStore } from './files/file-store.ts';
import type { Scratch } from './files/scratch.ts';
import type { Journal } from './journal/journal.ts';
import type { Recorder } from './journal/recorder.ts';
import type { Config } from './profile/config.ts';
import type { Viewer } from './qubes/viewer.ts';
import type { Feed } from './updates/feed.ts';

/** What an engine is made of. */
export interface Parts extends Effects {
  readonly config: Config;
  readonly journal: Journal;
  readonly files: FileStore;
  readonly scratch: Scratch;
  readonly outlets: Outlets;
  /** Null off Qubes. */
  readonly viewer: Viewer | null;
  /** Absent unless `updateFeed` is set. */
  readonly feed?: Feed | undefined;
  /** Identifies the set of submission keys. */
  readonly keyRing: string;
}

/** What its jobs and commands work with. */
export interface Context extends Parts {
  readonly store: Store;
  readonly recorder: Recorder;
}
