// "Save diagnostics": the engine's redacted export, handed to the browser. A page cannot ask for an unredacted one.
import { type FileHandle, mkdtemp, open, rm } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Client } from '../../../engine/channel/client.ts';
import { startDownload } from './files.ts';

/** It holds no date, which would give away how far the file's times are shifted. */
const NAME = 'tipdesk-diagnostics.jsonl';

/** The file is open and has no name left, so closing it is all the cleaning up that there is. */
export async function prepareDiagnostics(
  { api }: Client,
  source: string | undefined,
): Promise<{ file: FileHandle; pseudonym: string | null }> {
  const folder = await mkdtemp(join(tmpdir(), 'tipdesk-diagnostics-'));
  try {
    const path = join(folder, NAME);
    const { sources } = await api.exportJournal({ path, source });
    return { file: await open(path), pseudonym: source === undefined ? null : (sources[0]?.pseudonym ?? null) };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function sendDiagnostics(file: FileHandle, response: ServerResponse): Promise<void> {
  startDownload(response, { name: NAME, size: (await file.stat()).size });
  await pipeline(file.createReadStream(), response);
}
