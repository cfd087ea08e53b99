// The web inbox's server. The page itself is public; the channel, the files and the context need this launch's token.

import { once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { json } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';
import { type Client, createClient, type Link, TipdeskError } from '../../../engine/channel/client.ts';
import { readAssets } from './assets.ts';
import { prepareDiagnostics, sendDiagnostics } from './diagnostics.ts';
import { ensureSendable, sendFile, type WantedExport, type WantedFile } from './files.ts';
import { isOurs, isSecret, newSecret, securityHeaders } from './guard.ts';
import { relay } from './relay.ts';
import { Tickets } from './tickets.ts';

/** What the page needs to know that is not the engine's to tell. */
export interface PageContext {
  readonly demo: null | { username: string; passphrase: string; code: string; sourceUrl: string };
}

export interface InboxOptions {
  /** 0 picks a free one. */
  readonly port: number;
  /** A new link to the engine. Rejects while there is none. */
  openLink(): Promise<Link>;
  context(): PageContext;
}

export interface Inbox {
  /** With the token in its fragment, which a browser never sends. */
  readonly url: string;
  /** Leads to `url`, once. For a browser's command line, which other users can read. */
  launchUrl(): string;
  close(): void;
}

const PROTOCOL = 'tipdesk';
const MAX_MESSAGE_BYTES = 8 * 2 ** 20;
const MAX_BODY_BYTES = 2 ** 20;
const FILE_TICKET_MS = 30_000;
const LAUNCH_TICKET_MS = 120_000;

function answer(response: ServerResponse, status: number, value: object): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
}

async function bodyOf(request: IncomingMessage): Promise<object> {
  const small = Number(request.headers['content-length']) <= MAX_BODY_BYTES;
  return (small && (await json(request).catch(() => null))) || {};
}

export async function startInbox({ port, openLink, context }: InboxOptions): Promise<Inbox> {
  const token = newSecret();
  const assets = readAssets();
  const files = new Tickets<WantedFile | WantedExport>(FILE_TICKET_MS);
  const diagnostics = new Tickets<FileHandle>(FILE_TICKET_MS, (file) => void file.close());
  const launches = new Tickets<true>(LAUNCH_TICKET_MS);
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols: () => PROTOCOL,
  });

  async function withClient<Value>(work: (client: Client) => Promise<Value>): Promise<Value> {
    const client = await createClient(await openLink(), { resident: true });
    return work(client).finally(() => client.close());
  }

  async function issueTicket(request: IncomingMessage): Promise<{ url: string }> {
    const body = (await bodyOf(request)) as WantedFile & Partial<WantedExport>;
    const wanted = body.export ? { export: body.export } : { item: body.item, asReceived: body.asReceived };
    await withClient((client) => ensureSendable(client, wanted));
    return { url: `/files/${files.issue(wanted)}` };
  }

  async function issueDiagnostics(request: IncomingMessage): Promise<{ url: string; pseudonym: string | null }> {
    const { source } = (await bodyOf(request)) as { source?: string };
    const { file, pseudonym } = await withClient((client) => prepareDiagnostics(client, source));
    return { url: `/diagnostics/${diagnostics.issue(file)}`, pseudonym };
  }

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [ours, nonce] = [isOurs(request), newSecret()];
    const headers = securityHeaders(ours ? (request.headers.host as string) : '127.0.0.1', nonce);
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (!ours) return answer(response, 403, { message: 'The inbox answers only its own page, on this computer.' });

    const [path = ''] = (request.url ?? '').split('?');
    const [, folder, ticket = ''] = path.split('/');
    const asset = assets.get(path);
    if (asset && (request.method === 'GET' || request.method === 'HEAD')) {
      const body = path === '/' ? asset.body.toString().replaceAll('%NONCE%', nonce) : asset.body;
      return void response.writeHead(200, { 'content-type': asset.type }).end(body);
    }
    if (folder === 'open') {
      return void response.writeHead(303, { location: launches.redeem(ticket) ? `/#${token}` : '/' }).end();
    }
    const file = folder === 'files' ? files.redeem(ticket) : undefined;
    if (file) return withClient((client) => sendFile(client, file, response));
    const journal = folder === 'diagnostics' ? diagnostics.redeem(ticket) : undefined;
    if (journal) return sendDiagnostics(journal, response);

    if (!isSecret(request.headers.authorization, `Bearer ${token}`)) {
      return answer(response, 403, { message: 'This needs the link that Tipdesk printed when it started.' });
    }
    if (request.method === 'GET' && path === '/context') return answer(response, 200, context());
    if (request.method === 'POST' && path === '/tickets') return answer(response, 200, await issueTicket(request));
    if (request.method === 'POST' && path === '/diagnostics')
      return answer(response, 200, await issueDiagnostics(request));
    answer(response, 404, { message: 'There is nothing at this address.' });
  }

  async function upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    socket.on('error', () => socket.destroy());
    const refuse = (status: string): void => void socket.end(`HTTP/1.1 ${status}\r\nconnection: close\r\n\r\n`);
    const offered = isSecret(request.headers['sec-websocket-protocol']?.replaceAll(' ', ''), `${PROTOCOL},${token}`);
    if (!isOurs(request) || request.url !== '/channel' || !offered) return refuse('403 Forbidden');
    const engine = await openLink().catch(() => null);
    if (!engine) return refuse('503 Service Unavailable');
    if (socket.destroyed) return engine.close();
    socket.once('close', () => engine.close());
    sockets.handleUpgrade(request, socket, head, (page) => {
      page.on('error', () => page.terminate());
      relay(page, engine);
    });
  }

  const server = createServer((request, response) =>
    route(request, response).catch((error: unknown) => {
      if (response.headersSent) return void response.destroy();
      const known = error instanceof TipdeskError;
      answer(response, known ? 400 : 503, { message: known ? error.message : 'The engine is not running.' });
    }),
  ).on('upgrade', upgrade);
  await once(server.listen(port, '127.0.0.1'), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    throw new TipdeskError('refused', `Port ${port} ${cause}. Choose another with --port.`);
  });

  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/#${token}`,
    launchUrl: () => `${origin}/open/${launches.issue(true)}`,
    close() {
      for (const page of sockets.clients) page.terminate();
      server.close().closeAllConnections();
    },
  };
}
