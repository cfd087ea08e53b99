// What the page asks its server outside the channel. The token stays in the fragment and in these headers.
import type { PageContext } from '../../server/inbox.ts';

export type DemoAccount = NonNullable<PageContext['demo']>;

/** Empty unless the fragment could be a token, which is also what a header may hold. */
export const currentToken = (): string => /^#([\w-]+)$/.exec(location.hash)?.[1] ?? '';

const authorized = () => ({ authorization: `Bearer ${currentToken()}` });

/** Null if the token is refused. Rejects if the server does not answer. */
export async function fetchContext(): Promise<PageContext | null> {
  if (currentToken() === '') return null;
  const response = await fetch('/context', { headers: authorized() });
  if (response.status === 403) return null;
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

/** Hands a file to the browser's downloads. Its bytes never enter the page. */
export async function saveFile(item: string, asReceived: boolean): Promise<void> {
  const headers = { ...authorized(), 'content-type': 'application/json' };
  const response = await fetch('/tickets', { method: 'POST', headers, body: JSON.stringify({ item, asReceived }) });
  const { url, message } = (await response.json()) as { url: string; message?: string };
  if (!response.ok) throw new Error(message);
  Object.assign(document.createElement('a'), { href: url, download: '' }).click();
}
