import { isAbsolute } from 'node:path';
import * as z from 'zod';
import type { Event } from '../../events/index.ts';
import type { ItemState } from '../../projections/rules/item-content.ts';
import { contents } from '../../projections/state/contents.ts';
import type { Context } from '../context.ts';
import { TipdeskError } from '../errors.ts';
import { innerForm } from '../files/file-store.ts';
import { saveFile } from '../files/save.ts';
import { readSealed, readSealedChunk, type SealedFile } from '../files/sealed-file.ts';
import { command } from './command.ts';
import { findItem, id, ids } from './look-up.ts';

const items = z.strictObject({ items: ids });

/** `asReceived` asks for the file with the source's own encryption still on it. */
const oneFile = z.strictObject({ item: id, asReceived: z.boolean().default(false) });

export const absolutePath = z.string().refine(isAbsolute, 'must be an absolute path');

export interface ReadyFile extends SealedFile {
  readonly name: string;
  readonly size: number;
}

export function readyFile({ store, files }: Context, uuid: string, asReceived = false): ReadyFile {
  const { source, kind, fileName, fileNameAsReceived, error } = findItem(store, uuid);
  if (kind !== 'file') throw new TipdeskError('invalid', `Item ${uuid} is a ${kind}, not a file.`);
  const content = store.source(contents, source).ready.get(uuid);
  if (content?.type !== 'FileDecrypted' || fileName === null) {
    throw new TipdeskError('refused', `That file is not ready. ${error?.message ?? 'It has not been downloaded yet.'}`);
  }
  const { innerLayers, innerKey, innerSize } = content;
  if (!asReceived && innerKey && innerSize !== null) {
    return { path: files.path(content, innerForm(innerLayers)), key: innerKey, name: fileName, size: innerSize };
  }
  return {
    path: files.path(content, 'sealed'),
    key: content.fileKey,
    name: fileNameAsReceived ?? fileName,
    size: content.size,
  };
}

/** Journals an event for each of the files that is in one of the states. Returns for how many. */
const forFiles = (type: 'DownloadPaused' | 'DownloadCancelled', states: readonly ItemState[]) =>
  command(items, ({ store, recorder }, params): number => {
    const found = params.items.map((uuid) => findItem(store, uuid));
    const affected = found.filter(({ kind, state }) => kind === 'file' && states.includes(state));
    recorder.record(affected.map(({ source, uuid }): Event => ({ type, source, item: uuid })));
    return affected.length;
  });

const REQUESTABLE: readonly ItemState[] = ['not-downloaded', 'paused', 'download-failed', 'decryption-failed'];

function isDamaged(context: Context, uuid: string): boolean {
  try {
    const [opened, received] = [readyFile(context, uuid), readyFile(context, uuid, true)];
    for (const file of opened.path === received.path ? [opened] : [opened, received]) {
      for (let index = 0; !readSealedChunk(file, index).last; index++);
    }
    return false;
  } catch {
    return true;
  }
}

export const fileCommands = {
  /** Requests files, resumes paused ones, and tries any failed or damaged item again. Returns how many it queued. */
  download: command(items, (context, params): number => {
    const events = params.items.flatMap((uuid): Event[] => {
      const { source, kind, state, onServer } = findItem(context.store, uuid);
      const wanted = REQUESTABLE.includes(state) || (kind === 'file' && state === 'ready' && isDamaged(context, uuid));
      if (!wanted) return [];
      if (!onServer && !(kind === 'file' && state === 'decryption-failed')) {
        throw new TipdeskError('refused', 'That item has been deleted from the server, so it cannot be downloaded.');
      }
      return [{ type: 'DownloadRequested', source, item: uuid }];
    });
    context.recorder.record(events);
    return events.length;
  }),

  /** Keeps the bytes already held. */
  pauseDownload: forFiles('DownloadPaused', ['download-pending', 'downloading']),

  /** Drops the bytes already held. */
  cancelDownload: forFiles('DownloadCancelled', [
    'download-pending',
    'downloading',
    'paused',
    'downloaded',
    'download-failed',
    'decryption-failed',
  ]),

  /** Writes a downloaded file into a folder, without replacing anything, and returns its path. */
  save: command(
    oneFile.extend({ directory: absolutePath }),
    (context, { item, asReceived, directory }): Promise<string> => {
      const file = readyFile(context, item, asReceived);
      return saveFile(directory, file.name, readSealed(file));
    },
  ),

  /** Shows a downloaded file in a disposable qube, and returns when that has been closed. */
  openInViewer: command(z.strictObject({ item: id }), (context, { item }): Promise<void> => {
    const { viewer, scratch } = context;
    if (!viewer) {
      throw new TipdeskError(
        'refused',
        'Opening a file in a disposable VM needs Qubes OS and its qvm-open-in-vm. ' +
          'Here, save the file and open it on a computer set aside for that.',
      );
    }
    const file = readyFile(context, item);
    return scratch.withFolder(file.size, async (folder) =>
      viewer.show(await saveFile(folder, file.name, readSealed(file))),
    );
  }),

  /** A downloaded file piece by piece: ask for chunk 0, 1, 2… until one is `last`. */
  readFile: command(
    oneFile.extend({ chunk: z.int().nonnegative() }),
    (context, { item, asReceived, chunk }): { name: string; size: number; bytes: Uint8Array; last: boolean } => {
      const file = readyFile(context, item, asReceived);
      return { name: file.name, size: file.size, ...readSealedChunk(file, chunk) };
    },
  ),
};
