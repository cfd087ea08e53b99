// Saving the archive to a path. The path never holds part of one, and a file that is there is never replaced.
import { lstatSync } from 'node:fs';
import { link, mkdir, open, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { systemCode, TipdeskError } from '../errors.ts';
import type { Partials } from './partials.ts';

function ensureFree(path: string): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return;
  throw new TipdeskError('refused', 'Something with that name exists already, and was kept. Choose another name.');
}

export async function syncPath(path: string): Promise<void> {
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

export async function saveArchive(path: string, archive: AsyncIterable<Buffer>, partials: Partials): Promise<void> {
  const folder = dirname(path);
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new TipdeskError('storage', `That folder cannot be written to (${systemCode(error)}). Choose another.`);
  });
  ensureFree(path);
  await partials.with(folder, async (partial) => {
    await writeFile(partial, archive, { flag: 'wx', mode: 0o600 });
    await syncPath(partial);
    // A link cannot replace a file. FAT has no links, so there a look comes just before the rename.
    await link(partial, path).catch(() => {
      ensureFree(path);
      return rename(partial, path);
    });
  });
  await syncPath(folder);
}
