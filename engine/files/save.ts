import { type FileHandle, mkdir, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fitName } from '../../projections/rules/file-name.ts';
import { systemCode, TipdeskError } from '../errors.ts';

/** Never replaces a file or follows a link: a name that is taken gets a number. */
async function createNew(directory: string, name: string): Promise<[string, FileHandle]> {
  for (let copy = 1; ; copy++) {
    const path = join(directory, fitName(name, copy === 1 ? '' : ` (${copy})`));
    try {
      return [path, await open(path, 'wx', 0o600)];
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error;
    }
  }
}

/** Writes plaintext into a folder and returns its path. If it fails, no part of the file stays. */
export async function saveFile(directory: string, name: string, chunks: AsyncIterable<Uint8Array>): Promise<string> {
  const [path, file] = await mkdir(directory, { recursive: true, mode: 0o700 })
    .then(() => createNew(directory, name))
    .catch((error: unknown) => {
      if (!/^(EEXIST|ENOTDIR|ENOENT|EACCES|EPERM|EROFS)$/.test(systemCode(error))) throw error;
      throw new TipdeskError('storage', `${directory} is not a folder that you can write to (${systemCode(error)}).`);
    });
  try {
    for await (const chunk of chunks) await file.writeFile(chunk);
    await file.sync();
    return path;
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}
