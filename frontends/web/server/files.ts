// Hands a file to the browser as a download. It is never given a type that a browser would render.
import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { type Client, type EngineApi, TipdeskError } from '../../../engine/channel/client.ts';

function disposition(name: string): string {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${name.replace(/[^\w .-]/g, '_')}"; filename*=UTF-8''${encoded}`;
}

export function startDownload(response: ServerResponse, { name, size }: { name: string; size?: number }): void {
  response.writeHead(200, {
    'content-type': 'application/octet-stream',
    ...(size === undefined ? {} : { 'content-length': size }),
    'content-disposition': disposition(name),
    'content-security-policy': "default-src 'none'; sandbox",
  });
}

export interface WantedFile {
  readonly item: string;
  readonly asReceived?: boolean;
}

export interface WantedExport {
  readonly export: Omit<Parameters<EngineApi['readExport']>[0], 'chunk'>;
}

interface Piece {
  readonly name: string;
  /** An archive's is not known beforehand. If one breaks off, so does the connection, and the browser says so. */
  readonly size?: number;
  readonly bytes: Uint8Array;
  readonly last: boolean;
}

async function send(read: (chunk: number) => Promise<Piece>, first: Piece, response: ServerResponse): Promise<void> {
  let piece = first;
  startDownload(response, piece);
  async function* chunks(): AsyncIterable<Uint8Array> {
    for (let chunk = 1; !piece.last; chunk++) {
      yield piece.bytes;
      piece = await read(chunk);
    }
    yield piece.bytes;
  }
  await pipeline(chunks(), response);
}

/** Throws what a download would, so that the page can show the error. */
export async function ensureSendable(client: Client, wanted: WantedFile | WantedExport): Promise<void> {
  if (!('export' in wanted)) await client.api.readFile({ ...wanted, chunk: 0 });
  else if ((await client.read('export-preview', wanted.export.selection)).empty) {
    throw new TipdeskError('refused', 'There is nothing to export. Download the files first.');
  }
}

export async function sendFile(
  { api }: Client,
  wanted: WantedFile | WantedExport,
  response: ServerResponse,
): Promise<void> {
  const read = (chunk: number): Promise<Piece> =>
    'export' in wanted ? api.readExport({ ...wanted.export, chunk }) : api.readFile({ ...wanted, chunk });
  await send(read, await read(0), response).catch(async (error: unknown) => {
    if ('export' in wanted) await api.cancelExport({ id: wanted.export.id });
    throw error;
  });
}
