// Joins a page's WebSocket to a link of its own to the engine, which validates every call.
import type { WebSocket } from 'ws';
import type { EngineApi, Link, Problem, ReplayMethods } from '../../../engine/channel/client.ts';

/** Every method must be listed, so a new one is a decision. A page gets none that takes a path on this computer. */
const FOR_PAGE: Readonly<Record<keyof EngineApi | keyof ReplayMethods, boolean>> = {
  hello: true,
  read: true,
  subscribe: true,
  next: true,
  setWindow: true,
  unsubscribe: true,
  signIn: true,
  signOut: true,
  sync: true,
  pause: true,
  resume: true,
  findSource: true,
  compose: true,
  reply: true,
  star: true,
  unstar: true,
  markSeen: true,
  deleteItems: true,
  deleteConversation: true,
  deleteSources: true,
  retryActions: true,
  cancelActions: true,
  dismissNotices: true,
  archive: true,
  unarchive: true,
  download: true,
  pauseDownload: true,
  cancelDownload: true,
  openInViewer: true,
  exportToDrive: true,
  print: true,
  cancelExport: true,
  dismissExports: true,
  setUpdateChecks: true,
  inboxLaunched: false,
  exportToFile: false,
  readExport: false,
  save: false,
  readFile: false,
  exportJournal: false,
  readJournal: false,
  seek: true,
};

/** A page that asks and does not read is cut off at this. */
const MAX_UNSENT_BYTES = 256 * 2 ** 20;
const INVALID_PAYLOAD = 1007;
const REFUSAL: Problem = { code: 'invalid', message: 'That is not a method that a page may call.', status: null };

export function relay(socket: WebSocket, engine: Link): void {
  const send = (message: unknown): void => {
    if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
    else socket.send(JSON.stringify(message));
  };
  engine.onMessage(send);
  engine.onClose(() => socket.close());
  socket.on('message', (data) => {
    try {
      const message = JSON.parse(data.toString()) as { id?: unknown; path?: unknown[] };
      if (FOR_PAGE[message.path?.[0] as keyof EngineApi] === true) engine.send(message);
      else send({ id: message.id, type: 'RAW', value: { problem: REFUSAL } });
    } catch {
      socket.close(INVALID_PAYLOAD);
    }
  });
}
