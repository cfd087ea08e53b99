// Assembles an engine from a profile and the real world.
import { createHash } from 'node:crypto';
import type { Projection } from '../projections/define.ts';
import { ThreadedCipher } from './crypto/threaded-cipher.ts';
import { type Effects, systemClock, systemRandom } from './effects.ts';
import { Engine } from './engine.ts';
import { systemCode, TipdeskError, toError } from './errors.ts';
import { openOutlets } from './export/outlets.ts';
import { FileStore } from './files/file-store.ts';
import { Scratch } from './files/scratch.ts';
import { Journal } from './journal/journal.ts';
import { profileKey, refuseLostJournal } from './journal/profile-key.ts';
import { openJournalDatabase } from './journal/upgrade.ts';
import type { Settings } from './profile/config.ts';
import { readConfig } from './profile/layers.ts';
import { lockProfile } from './profile/lock.ts';
import { profilePaths } from './profile/paths.ts';
import { loadProjections } from './profile/projection-modules.ts';
import { Viewer } from './qubes/viewer.ts';
import { transportFor } from './transport/choose.ts';
import { feedFor } from './updates/feed.ts';

export interface OpenOptions {
  readonly profile: string;
  /** For keys that are protected by one. */
  readonly passphrases?: readonly string[];
  /** Laid over the profile's own, for this engine only. */
  readonly settings?: Settings;
  /** Run beside the built-in ones. */
  readonly projections?: readonly Projection[];
  /** Stand in for the real ones. */
  readonly effects?: Partial<Effects>;
}

export interface OpenProfile {
  readonly engine: Engine;
  readonly journal: Journal;
  /** Signs out and releases the profile. */
  close(): Promise<void>;
}

/** Runs an engine on the calling thread. Fails with `profile-busy` if the profile has one already. */
export async function openProfile({
  profile,
  passphrases = [],
  settings,
  projections = [],
  effects,
}: OpenOptions): Promise<OpenProfile> {
  const paths = profilePaths(profile);
  const closers: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    const config = readConfig(paths, settings);
    closers.push(lockProfile(paths.lock));
    refuseLostJournal(paths);
    const scratch = new Scratch(paths.directory);
    scratch.clear();
    closers.push(() => scratch.clear());
    const outlets = openOutlets(paths.directory, config, scratch);
    const { clock = systemClock, random = systemRandom } = effects ?? {};
    const transport = effects?.transport ?? transportFor(config);
    closers.push(() => transport.close());
    const cipher = effects?.cipher ?? new ThreadedCipher({ config, passphrases });
    closers.push(() => cipher.close());
    await cipher.unlock();

    const database = await openJournalDatabase(paths.journal);
    closers.push(() => database.close());
    const key = await profileKey(database, cipher, random, paths.files);
    const journal = new Journal(database, key, random);
    const keyRing = createHash('sha256')
      .update((await cipher.fingerprints()).sort().join())
      .digest('hex');
    const files = new FileStore(paths.files, key);
    const viewer = Viewer.find(config);
    const feed = feedFor(config);
    const modules = await loadProjections(config.projections, paths.directory);
    const engine = new Engine(
      { config, journal, files, scratch, outlets, viewer, feed, keyRing, clock, random, transport, cipher },
      [...projections, ...modules],
    );
    closers.push(() => engine.close());
    // First to close, so that plaintext does not wait for a slow sign-out.
    closers.push(() => viewer?.close());
    return { engine, journal, close };
  } catch (error) {
    await close();
    if (!/^SQLITE_(NOTADB|CORRUPT)/.test(systemCode(error))) throw toError(error);
    throw new TipdeskError('profile', `${paths.journal} is damaged. Restore a copy, or make a new profile and sync.`);
  }
}
