// Keeps the page connected to the engine for as long as it is open, under whichever token the fragment holds.
import { fromEvent, Observable, startWith, switchMap } from 'rxjs';
import { type Client, createClient, type Link } from '../../../../engine/channel/client.ts';
import { currentToken, type DemoAccount, fetchContext } from './server.ts';

export type Connection =
  | { readonly state: 'connecting' | 'lost' | 'refused' }
  | { readonly state: 'open'; readonly client: Client; readonly demo: DemoAccount | null };

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 5000;

function openLink(): Promise<Link> {
  const socket = new WebSocket(`ws://${location.host}/channel`, ['tipdesk', currentToken()]);
  const link: Link = {
    send(message) {
      if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
    },
    onMessage: (listener) => socket.addEventListener('message', ({ data }) => listener(JSON.parse(data))),
    onClose: (listener) => socket.addEventListener('close', () => listener()),
    close: () => socket.close(),
  };
  return new Promise((resolve, reject) => {
    socket.addEventListener('open', () => resolve(link));
    socket.addEventListener('close', reject);
  });
}

const underCurrentToken = new Observable<Connection>((subscriber) => {
  let client: Client | undefined;
  const keepOpen = async (): Promise<void> => {
    for (let wait = FIRST_WAIT_MS; !subscriber.closed; wait = Math.min(wait * 2, LONGEST_WAIT_MS)) {
      try {
        // A browser does not say why a WebSocket failed, so a wrong token is found out here.
        const context = await fetchContext();
        if (!context) return subscriber.next({ state: 'refused' });
        client = await createClient(await openLink(), { resident: true });
        if (subscriber.closed) return client.close();
        subscriber.next({ state: 'open', client, demo: context.demo });
        wait = FIRST_WAIT_MS;
        await client.closed;
      } catch {
        // Whatever the cause, the remedy is the next try.
      }
      subscriber.next({ state: 'lost' });
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  };
  subscriber.next({ state: 'connecting' });
  void keepOpen();
  return () => void client?.close();
});

export const connections: Observable<Connection> = fromEvent(window, 'hashchange').pipe(
  startWith(null),
  switchMap(() => underCurrentToken),
);
