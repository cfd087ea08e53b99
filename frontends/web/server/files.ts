// Hands a file to the browser as a download. It is never given a type that a browser would render.
import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Client } from '../../../engine/channel/client.ts';

function disposition(name: string): string {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${name.replace(/[^\w .-]/g, '_')}"; filename*=UTF-8''${encoded}`;
}

export function startDownload(response: ServerResponse, { name, size }: { name: string; size: number }): void {
  response.writeHead(200, {
    'content-type': 'application/octet-stream',
    'content-length': size,
    'content-disposition': disposition(name),
    'content-security-policy': "default-src 'none'; sandbox",
  });
}

export interface WantedFile {
  readonly item: string;
  readonly asReceived?: boolean;
}

export async function sendFile({ api }: Client, file: WantedFile, response: ServerResponse): Promise<void> {
  let piece = await api.readFile({ ...file, chunk: 0 });
  startDownload(response, piece);
  async function* chunks(): AsyncIterable<Uint8Array> {
    for (let chunk = 1; !piece.last; chunk++) {
      yield piece.bytes;
      piece = await api.readFile({ ...file, chunk });
    }
    yield piece.bytes;
  }
  await pipeline(chunks(), response);
}
