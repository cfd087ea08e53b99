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

/** Hands something to the browser's downloads. Its bytes never enter the page. */
async function download<Answer>(path: string, wanted: object): Promise<Answer> {
  const headers = { ...authorized(), 'content-type': 'application/json' };
  const response = await fetch(path, { method: 'POST', headers, body: JSON.stringify(wanted) });
  const answer = (await response.json()) as Answer & { url: string; message?: string };
  if (!response.ok) throw new Error(answer.message);
  Object.assign(document.createElement('a'), { href: answer.url, download: '' }).click();
  return answer;
}

export const saveFile = (item: string, asReceived: boolean) => download('/tickets', { item, asReceived });

/** Resolves to what the file calls `source`. */
export const saveDiagnostics = (source: string | undefined) =>
  download<{ pseudonym: string | null }>('/diagnostics', { source });

export const saveArchive = (id: string, selection: object) => download('/tickets', { export: { id, selection } });
