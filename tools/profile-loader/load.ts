// Makes a profile full of invented history, with no server.
import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { LocalCipher } from '../../engine/crypto/local-cipher.ts';
import { KEY_BYTES } from '../../engine/crypto/seal.ts';
import { systemRandom } from '../../engine/effects.ts';
import { FileStore } from '../../engine/files/file-store.ts';
import { writeSealed } from '../../engine/files/sealed-file.ts';
import { Journal } from '../../engine/journal/journal.ts';
import { profileKey } from '../../engine/journal/profile-key.ts';
import { openJournalDatabase } from '../../engine/journal/upgrade.ts';
import { createProfile } from '../../engine/profile/create.ts';
import { readConfig } from '../../engine/profile/layers.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import type { Event } from '../../events/index.ts';
import { newsroomHistory } from './history.ts';
import { sampleEvents } from './samples.ts';

export interface LoadOptions {
  readonly profile: string;
  /** A private submission key without a passphrase. */
  readonly key: string;
  readonly sources: number;
  /** Start with one event of every type. */
  readonly samples?: boolean;
}

/** Longer than one sealed chunk. Every hundredth source's file is downloaded, and holds this. */
export const FILE_CONTENT = 'date,payee,amount\n'.repeat(15_000);

async function download(files: FileStore, { source, item }: Event<'ItemListed'>): Promise<Event> {
  const fileKey = randomBytes(KEY_BYTES).toString('hex');
  const size = await writeSealed(
    { path: files.path({ source, item }, 'sealed'), key: fileKey },
    Readable.from([Buffer.from(FILE_CONTENT)]),
  );
  const layers = { innerLayers: 0, innerFault: null, innerSize: null, innerKey: null };
  return { type: 'FileDecrypted', source, item, fileName: "payée's ledger.csv", size, fileKey, ...layers };
}

export async function loadProfile({ profile, key, sources, samples }: LoadOptions): Promise<void> {
  await createProfile(profile, { server: 'https://securedrop.invalid', keys: [key] });
  const paths = profilePaths(profile);
  const database = await openJournalDatabase(paths.journal);
  try {
    const secret = await profileKey(
      database,
      new LocalCipher({ config: readConfig(paths), passphrases: [] }),
      systemRandom,
    );
    const [journal, files] = [new Journal(database, secret, systemRandom), new FileStore(paths.files, secret)];
    if (samples) journal.append(sampleEvents(), Date.now());
    let count = 0;
    for (const events of newsroomHistory(sources, systemRandom)) {
      const file = events.find((event) => event.type === 'ItemListed' && event.kind === 'file');
      if (file?.type === 'ItemListed' && count++ % 100 === 0) events.push(await download(files, file));
      journal.append(events, Date.now());
    }
  } finally {
    database.close();
  }
}
