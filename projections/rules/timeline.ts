// A conversation's order. It never comes from a clock: confirmed items sort by file counter, and a draft follows the
// last item before it, or any draft written earlier that the server has since stored.
import type { Read } from '../define.ts';
import { type Action, actions, type SentReply } from '../state/actions.ts';
import { type ItemKind, type ItemRecord, records } from '../state/records.ts';

export type Draft = Action & { readonly kind: 'reply' };

export interface Place {
  readonly uuid: string;
  readonly kind: ItemKind;
  /** The item's counter, or for a draft the counter that it follows. */
  readonly counter: number;
  readonly record: ItemRecord | undefined;
  readonly sent: SentReply | undefined;
  readonly draft: Draft | undefined;
}

/** Every item and draft of a source in order, those being deleted included. */
export function timelineOf(read: Read, source: string): Place[] {
  const { items } = read.source(records, source);
  const { open, sent } = read.source(actions, source);
  const places: Place[] = [];
  for (const record of items.values()) {
    const { item: uuid, kind, counter } = record;
    places.push({ uuid, kind, counter, record, sent: sent.get(uuid), draft: undefined });
  }
  for (const [uuid, reply] of sent) {
    if (items.has(uuid)) continue;
    places.push({ uuid, kind: 'reply', counter: reply.counter, record: undefined, sent: reply, draft: undefined });
  }
  for (const draft of open.values()) {
    if (draft.kind !== 'reply') continue;
    let counter = draft.anchor;
    for (const reply of sent.values()) if (reply.position < draft.position) counter = Math.max(counter, reply.counter);
    places.push({ uuid: draft.id, kind: 'reply', counter, record: undefined, sent: undefined, draft });
  }
  return places.sort(
    (a, b) =>
      a.counter - b.counter || (a.draft?.position ?? 0) - (b.draft?.position ?? 0) || (a.uuid < b.uuid ? -1 : 1),
  );
}
