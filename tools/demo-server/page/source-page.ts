// The page on which one plays a source. A cookie holds the codename.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { limits } from '../../../engine/limits.ts';
import type { SourceDesk, Visitor } from '../source-desk.ts';
import { type Form, readForm } from './form.ts';
import { type PageState, renderPage } from './html.ts';
import { Spool } from './spool.ts';

export interface PageOptions {
  /** Where large uploads are spooled. */
  readonly directory: string;
  readonly maxUploadBytes?: number;
  readonly exampleCodename?: string;
}

/** Either the page again with a problem, or a redirect, so that reloading repeats nothing. */
type Outcome =
  | { readonly status: number; readonly problem: string; readonly message?: string }
  | { readonly location: string; readonly visitor?: Visitor };

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
};
const NO_SUCH_PAGE = { status: 404, problem: 'There is no such page.' };

/** Keeps out other sites, and other names that have been made to resolve to this computer. */
function isOwn({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const ownHost = host === `127.0.0.1:${socket.localPort}` || host === `localhost:${socket.localPort}`;
  return ownHost && (origin === undefined || origin === `http://${host}`);
}

export function sourcePage(
  desk: SourceDesk,
  { directory, maxUploadBytes = limits.demoUploadBytes, exampleCodename = '' }: PageOptions,
): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  const uploadLimit = `${Number((maxUploadBytes / 2 ** 20).toFixed(2))} MB`;

  async function submit(known: Visitor | undefined, form: Form, spool: Spool): Promise<Outcome> {
    const message = form.fields.get('message') ?? '';
    const refuse = (status: number, cause: string): Outcome => ({
      status,
      problem: `${cause} Nothing was sent.`,
      message,
    });
    if (form.fileTooLarge) return refuse(413, `The file is larger than ${uploadLimit}.`);
    if ([...message].length > limits.demoMessageChars) {
      return refuse(413, `The message is longer than ${limits.demoMessageChars.toLocaleString('en')} characters.`);
    }
    if (!message && form.fileName === null) return refuse(400, 'Write a message or choose a file.');
    const visitor = known ?? (await desk.register());
    const file =
      form.fileName === null ? undefined : { name: form.fileName, content: spool.read(), large: spool.onDisk };
    await desk.submit(visitor, { message, file });
    return { location: '/?sent', visitor };
  }

  async function post(request: IncomingMessage, visitor: Visitor | undefined): Promise<Outcome> {
    const spool = new Spool(directory);
    try {
      const form = await readForm(request, spool, maxUploadBytes);
      switch (request.url) {
        case '/submit':
          return await submit(visitor, form, spool);
        case '/sign-in': {
          const returning = desk.find(form.fields.get('codename') ?? '');
          if (returning) return { location: '/', visitor: returning };
          return { status: 403, problem: 'No source has that codename. It may have been deleted.' };
        }
        case '/delete-reply':
          if (visitor) desk.deleteReply(visitor, form.fields.get('reply') ?? '');
          return { location: '/', visitor };
        case '/sign-out':
          return { location: '/' };
        default:
          return NO_SUCH_PAGE;
      }
    } catch (error) {
      request.resume();
      return { status: 400, problem: `The form could not be taken (${(error as Error).message}). Nothing was sent.` };
    } finally {
      await spool.discard();
    }
  }

  return async (request, response) => {
    if (!isOwn(request)) return void response.writeHead(403).end('This page answers only at its own address.\n');
    // Browsers share cookies between ports.
    const cookie = `codename${request.socket.localPort}`;
    const visitor = desk.find(new RegExp(`\\b${cookie}=([a-z-]+)`).exec(request.headers.cookie ?? '')?.[1] ?? '');
    const show = async (status: number, more: Partial<PageState>): Promise<void> => {
      const state: PageState = {
        codename: visitor?.codename ?? null,
        replies: visitor ? await desk.replies(visitor) : [],
        exampleCodename: desk.find(exampleCodename)?.codename ?? null,
        uploadLimit,
        ...more,
      };
      response.writeHead(status, HEADERS).end(renderPage(state));
    };
    if (request.method !== 'POST') {
      const [path, query] = (request.url ?? '').split('?');
      return path === '/' ? show(200, { sent: query === 'sent' }) : show(404, NO_SUCH_PAGE);
    }
    const outcome = await post(request, visitor);
    if ('problem' in outcome) return show(outcome.status, outcome);
    const value = outcome.visitor?.codename.replaceAll(' ', '-') ?? '';
    const setCookie = `${cookie}=${value}; HttpOnly; SameSite=Strict; Path=/`;
    response.writeHead(303, { location: outcome.location, 'set-cookie': setCookie }).end();
  };
}
