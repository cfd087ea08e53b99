// A view is the server's state with the outbox laid over it. This works out the layer for one source.
import type { Read } from '../define.ts';
import { type Action, actions } from '../state/actions.ts';
import { type Composition, compositions } from '../state/compositions.ts';
import { type Records, records } from '../state/records.ts';
import { account } from '../state/session.ts';

export interface Overlay {
  /** The source is being deleted, and is not shown. */
  readonly deleted: boolean;
  /** Null leaves the server's word standing. */
  readonly starred: boolean | null;
  readonly deletedItems: ReadonlySet<string>;
  /** Who has marked each item seen. */
  readonly seen: ReadonlyMap<string, readonly string[]>;
}

const NOTHING: Overlay = { deleted: false, starred: null, deletedItems: new Set(), seen: new Map() };

/** A source's deletion stops when the source has written since, unless it may already have taken effect. */
export function needsConfirmation(action: Action, { items }: Readonly<Records>): boolean {
  if (action.kind !== 'delete-source') return false;
  if (action.state === 'failed') return action.error?.code === 'source-wrote';
  if (action.state !== 'pending' || action.doubt) return false;
  return [...items.values()].some(({ item, kind }) => kind !== 'reply' && !action.had.has(item));
}

export function overlayOf(read: Read, source: string): Overlay {
  const { open, seenHere } = read.source(actions, source);
  if (open.size === 0 && !seenHere) return NOTHING;
  let deleted = false;
  let starred: boolean | null = null;
  const deletedItems = new Set<string>();
  const seen = new Map(seenHere);
  for (const action of open.values()) {
    if (action.state === 'failed') continue;
    switch (action.kind) {
      case 'star':
      case 'unstar':
        starred = action.kind === 'star';
        break;
      case 'seen':
        for (const item of action.items) seen.set(item, [...(seen.get(item) ?? []), action.owner]);
        break;
      case 'delete-items':
      case 'delete-conversation':
        for (const item of action.items) deletedItems.add(item);
        break;
      case 'delete-source':
        deleted ||= !needsConfirmation(action, read.source(records, source));
        break;
      case 'reply':
        break;
    }
  }
  return { deleted, starred, deletedItems, seen };
}

/** Whether frontends show the source at all. */
export const isShown = (read: Read, source: string): boolean =>
  read.source(records, source).record !== null && !overlayOf(read, source).deleted;

/** What the journalist who last signed in is typing to this source. Nobody sees another's composition. */
export function compositionOf(read: Read, source: string): Composition | undefined {
  const saved = read.source(compositions, source);
  if (saved.size === 0) return undefined;
  const { journalist } = read.state(account);
  const { deletedItems } = overlayOf(read, source);
  return [...saved.values()].findLast(({ owner, item }) => owner === journalist && !deletedItems.has(item));
}
