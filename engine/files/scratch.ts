// Room for plaintext that another program has to read. It is in memory, only its owner can enter it, and it is gone
// when the work ends, when the engine closes, or after a kill when the profile is next opened.
import { createHash } from 'node:crypto';
import { lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync, statfsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { TipdeskError } from '../errors.ts';

const TMPFS_MAGIC = 0x01021994;

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true });

/** Null for a place that is missing or closed to this user. */
function ifUsable<Value>(work: () => Value): Value | null {
  try {
    return work();
  } catch {
    return null;
  }
}

export class Scratch {
  readonly #prefix: string;
  readonly #places: readonly string[];

  constructor(profile: string, places: readonly string[] = [process.env.XDG_RUNTIME_DIR ?? '', '/dev/shm']) {
    this.#prefix = `tipdesk-${createHash('sha256').update(realpathSync(profile)).digest('hex').slice(0, 16)}-`;
    this.#places = places.filter(isAbsolute);
  }

  /** Gives `work` an empty folder with room for `bytes`, and removes it afterwards. */
  async withFolder<Value>(bytes: number, work: (folder: string) => Promise<Value>): Promise<Value> {
    const folder = this.#create(bytes);
    try {
      return await work(folder);
    } finally {
      remove(folder);
    }
  }

  /** Removes this profile's folders. Only for whoever holds the profile's lock. */
  clear(): void {
    for (const place of this.#places) {
      const names = ifUsable(() => readdirSync(place))?.filter((name) => name.startsWith(this.#prefix)) ?? [];
      for (const folder of names.map((name) => join(place, name))) {
        if (lstatSync(folder, { throwIfNoEntry: false })?.uid === process.getuid?.()) remove(folder);
      }
    }
  }

  #create(bytes: number): string {
    for (const place of this.#places) {
      const folder = ifUsable(() => {
        const { type, bavail, bsize } = statfsSync(place);
        return type === TMPFS_MAGIC && bavail * bsize >= bytes ? mkdtempSync(join(place, this.#prefix)) : null;
      });
      if (folder) return folder;
    }
    throw new TipdeskError(
      'storage',
      `No folder in memory (tmpfs) has ${Math.ceil(bytes / 2 ** 20)} MiB free, so nothing was written. ` +
        `Tried: ${this.#places.join(', ')}. Close other files, or point XDG_RUNTIME_DIR at a larger tmpfs.`,
    );
  }
}
