// A file that appears whole or not at all, for its owner alone, and takes no other file's place unasked.
import { type FileHandle, link, lstat, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { systemCode, TipdeskError } from '../errors.ts';

/** Where this process writes a file until it is whole. */
export const partialPath = (path: string): string => `${path}.${process.pid}.partial`;

const taken = (path: string): TipdeskError =>
  new TipdeskError('refused', `${path} exists already, and was left as it is. Choose another name, or use --force.`);

async function publish(partial: string, path: string): Promise<void> {
  try {
    // A USB drive's file system has no links. There the name is claimed first.
    await link(partial, path).catch(() => writeFile(path, '', { flag: 'wx' }).then(() => rename(partial, path)));
  } catch (error) {
    throw systemCode(error) === 'EEXIST' ? taken(path) : error;
  }
}

export async function writeWhole<Value>(
  path: string,
  replace: boolean,
  write: (file: FileHandle) => Promise<Value>,
): Promise<Value> {
  const existing = await lstat(path).catch(() => null);
  if (existing && !existing.isFile()) {
    throw new TipdeskError('refused', `${path} is a folder, a link or a device. Name a new file.`);
  }
  if (existing && !replace) throw taken(path);
  const partial = partialPath(path);
  const file = await open(partial, 'wx', 0o600).catch((error: unknown) => {
    if (!/^E(NOENT|NOTDIR|ACCES|PERM|ROFS|EXIST|NAMETOOLONG)$/.test(systemCode(error))) throw error;
    throw new TipdeskError('storage', `That file cannot be made in ${dirname(path)} (${systemCode(error)}).`);
  });
  try {
    const value = await write(file);
    await file.sync();
    await (replace ? rename : publish)(partial, path);
    return value;
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
}
