// An export is written under a temporary name and gets its own only when it is whole. Each temporary is noted in the
// profile before it exists, so that after a kill the next start can remove it.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const PREFIX = '.tipdesk-partial-';
const WHOLLY = { recursive: true, force: true };

export class Partials {
  /** A note has its temporary's name, and holds the folder that it is in. */
  readonly #notes: string;

  constructor(profile: string) {
    this.#notes = join(profile, 'partial-exports');
  }

  /** Gives `work` an unused path in `folder`, and afterwards removes whatever is still there. */
  async with<Value>(folder: string, work: (path: string) => Promise<Value>): Promise<Value> {
    const name = PREFIX + randomUUID();
    mkdirSync(this.#notes, { recursive: true, mode: 0o700 });
    writeFileSync(join(this.#notes, name), folder, { mode: 0o600, flush: true });
    try {
      return await work(join(folder, name));
    } finally {
      await rm(join(folder, name), WHOLLY).catch(() => {});
      this.#remove(name);
    }
  }

  /** Only for whoever holds the profile's lock, before any job runs. */
  clear(): void {
    if (existsSync(this.#notes)) for (const name of readdirSync(this.#notes)) this.#remove(name);
  }

  /** Removes what any profile's killed export left on a drive, which may have been out of reach at the last start. */
  async sweep(root: string): Promise<void> {
    for (const name of readdirSync(root)) if (name.startsWith(PREFIX)) await rm(join(root, name), WHOLLY);
  }

  #remove(name: string): void {
    const note = join(this.#notes, name);
    try {
      const path = join(readFileSync(note, 'utf8'), name);
      if (!name.startsWith(PREFIX) || !existsSync(dirname(path))) return;
      rmSync(path, WHOLLY);
      rmSync(note);
    } catch {
      // The note stays, and the next start tries again.
    }
  }
}
