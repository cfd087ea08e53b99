// Copying onto a mounted drive. The export's folder gets its name only when every file has been read back and matches.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdir, open, rename, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { systemCode } from '../errors.ts';
import { syncPath } from './archive-file.ts';
import { type Delivery, type Document, stampOf } from './destination.ts';
import type { Partials } from './partials.ts';
import { run } from './program.ts';
import { Refusal } from './statuses.ts';

const mib = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MiB`;
const failed = (why: string, remedy: string): Refusal =>
  new Refusal('ERROR_EXPORT', `${why} Nothing was exported. ${remedy}, then try again.`);

async function ensureRoom(root: string, documents: readonly Document[]): Promise<void> {
  const { bavail, bsize } = await statfs(root);
  // A file fills whole blocks, and its folders take some too.
  const needed = documents.reduce((sum, { size }) => sum + Math.ceil(size / bsize) + 2, 2) * bsize;
  if (needed <= bavail * bsize) return;
  throw failed(
    `Space ran out: the export needs ${mib(needed)}, and the drive has ${mib(bavail * bsize)}.`,
    'Free some',
  );
}

/** Returns the digest of what was written. */
async function write(path: string, document: Document): Promise<string> {
  const hash = createHash('sha256');
  const file = await open(path, 'wx');
  try {
    for await (const bytes of document.read()) {
      hash.update(bytes);
      await file.writeFile(bytes);
    }
    await file.sync();
    return hash.digest('hex');
  } finally {
    await file.close();
  }
}

async function readBack(path: string, signal: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  const file = await open(path, 'r');
  try {
    // Drops the file from the kernel's cache, so that the bytes come from the drive.
    await run('dd', ['iflag=nocache', 'count=0'], { from: 'coreutils', input: file.fd, signal });
    for await (const bytes of file.createReadStream({ autoClose: false, signal })) hash.update(bytes);
    return hash.digest('hex');
  } finally {
    await file.close();
  }
}

async function copy(partial: string, { documents, signal }: Delivery): Promise<void> {
  for (const document of documents) {
    const path = join(partial, document.path);
    await mkdir(dirname(path), { recursive: true });
    if ((await write(path, document)) !== (await readBack(path, signal))) {
      throw failed('A file read back from the drive differs from what was written.', 'Use another drive');
    }
    // The drive is for another computer, where the user has another id. FAT has no modes, and may refuse.
    for (let each = path; each !== dirname(partial); each = dirname(each)) {
      await chmod(each, each === path ? 0o644 : 0o755).catch(() => {});
    }
  }
}

function explain(error: unknown): unknown {
  const code = systemCode(error);
  if (code === 'ENOSPC' || code === 'EDQUOT') return failed('Space ran out on the drive.', 'Free some');
  if (code === 'EFBIG') return failed("A file is too large for the drive's file system.", 'Use an exFAT drive');
  return /^E[A-Z]+$/.test(code) ? failed(`Copying failed (${code}).`, 'Check that you can write to the drive') : error;
}

/** Returns the name of the new folder. */
export async function copyToDrive(root: string, delivery: Delivery, partials: Partials): Promise<string> {
  try {
    await partials.sweep(root);
    await ensureRoom(root, delivery.documents);
    return await partials.with(root, async (partial) => {
      await copy(partial, delivery);
      delivery.signal.throwIfAborted();
      for (let time = delivery.now; ; time += 1000) {
        const name = `sd-export-${stampOf(time)}`;
        if (existsSync(join(root, name))) continue;
        await rename(partial, join(root, name));
        await syncPath(root);
        return name;
      }
    });
  } catch (error) {
    throw explain(error);
  }
}
