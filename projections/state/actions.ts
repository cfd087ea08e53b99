// One source's actions, from the moment they are queued until the server's own records show their effect.
import type { Entry } from '../../events/index.ts';
import { type Problem, problemOf } from '../../events/problems.ts';
import { defineSourceState, type SourceState } from '../define.ts';
import type { Wait } from './contents.ts';

export type Intent =
  | { readonly kind: 'reply'; readonly text: string; readonly anchor: number; readonly issued: number }
  | { readonly kind: 'star' | 'unstar' }
  | { readonly kind: 'seen' | 'delete-items' | 'delete-conversation'; readonly items: Set<string> }
  | { readonly kind: 'delete-source'; readonly had: ReadonlySet<string> };

export interface Progress {
  readonly id: string;
  readonly owner: string;
  /** Where and when it was queued. */
  readonly position: number;
  readonly queuedAt: number;
  state: 'pending' | 'sending' | 'failed' | 'accepted';
  tries: number;
  /** Tries since the journalist last revived it that the server answered with an error. */
  refusals: number;
  /** A try may have taken effect without our hearing of it. */
  doubt: boolean;
  wait: Wait | null;
  error: Problem | null;
  /** The journal position at which the server accepted it. */
  acceptedAt: number | null;
}

export type Action = Intent & Progress;

/** A reply written here that the server has stored. */
export interface SentReply {
  readonly text: string;
  readonly owner: string;
  /** Where it was queued, which orders it against the drafts. */
  readonly position: number;
  readonly counter: number;
  /** Where we learnt that it is stored. Only a listing that left later can prove it deleted. */
  readonly storedAt: number;
}

export interface Actions {
  /** In the order queued. */
  open: Map<string, Action>;
  sent: Map<string, SentReply>;
  /** Who has seen each item since the server deleted it. */
  seenHere: Map<string, readonly string[]> | null;
}

function queue(state: Actions, event: Entry & { owner: string; heldUntil?: number }, id: string, intent: Intent): void {
  state.open.set(id, {
    ...intent,
    id,
    owner: event.owner,
    position: event.position,
    queuedAt: event.at,
    state: 'pending',
    tries: 0,
    refusals: 0,
    doubt: false,
    wait: event.heldUntil === undefined ? null : { since: event.at, until: event.heldUntil },
    error: null,
    acceptedAt: null,
  });
}

function confirmReply(state: Actions, { item, counter, position }: Entry<'ReplyStored' | 'ItemListed'>): void {
  const draft = state.open.get(item);
  if (draft?.kind !== 'reply') return;
  state.open.delete(item);
  state.sent.set(item, { text: draft.text, owner: draft.owner, position: draft.position, counter, storedAt: position });
}

export const isStar = (action: Action): boolean => action.kind === 'star' || action.kind === 'unstar';

/** Only the last word on the star needs sending. One in flight or accepted stays: the server may be showing it. */
function dropOvertakenStars({ open }: Actions): void {
  for (const action of [...open.values()].filter(isStar).slice(0, -1)) {
    if (action.state === 'pending' || action.state === 'failed') open.delete(action.id);
  }
}

/** Runs `change` on the event's action, unless that has been overtaken, confirmed or erased meanwhile. */
const onAction =
  <E extends { action: string }>(change: (action: Action, event: E, state: Actions) => void) =>
  (state: Actions, event: E): void => {
    const action = state.open.get(event.action);
    if (action) change(action, event, state);
  };

export const actions: SourceState<Actions> = defineSourceState<Actions>({
  name: 'actions',
  initial: () => ({ open: new Map(), sent: new Map(), seenHere: null }),
  on: {
    ReplyQueued: (state, event) =>
      queue(state, event, event.item, { kind: 'reply', text: event.text, anchor: event.anchor, issued: event.issued }),
    StarQueued(state, event) {
      queue(state, event, event.action, { kind: event.starred ? 'star' : 'unstar' });
      dropOvertakenStars(state);
    },
    SeenQueued: (state, event) => queue(state, event, event.action, { kind: 'seen', items: new Set(event.items) }),
    KeptItemsSeen(state, { items, owner }) {
      state.seenHere ??= new Map();
      for (const item of items) state.seenHere.set(item, [...(state.seenHere.get(item) ?? []), owner]);
    },
    ItemDeletionQueued: (state, event) =>
      queue(state, event, event.action, {
        kind: event.conversation ? 'delete-conversation' : 'delete-items',
        items: new Set(event.items),
      }),
    SourceDeletionQueued: (state, event) =>
      queue(state, event, event.action, { kind: 'delete-source', had: new Set(event.had) }),

    ActionAttempted: onAction((action) => {
      // Still `sending` means that the last try's outcome could not be journalled.
      action.doubt ||= action.state === 'sending';
      Object.assign(action, { state: 'sending', tries: action.tries + 1, wait: null });
    }),
    ActionFailed: onAction((action, event, state) => {
      action.state = event.retryAt === null ? 'failed' : 'pending';
      action.wait = event.retryAt === null ? null : { since: event.at, until: event.retryAt };
      action.error = problemOf(event);
      action.doubt ||= event.doubt;
      if (event.code === 'server-error') action.refusals++;
      dropOvertakenStars(state);
    }),
    ActionAccepted: onAction((action, { position }) => {
      Object.assign(action, { state: 'accepted', acceptedAt: position, error: null });
    }),
    ActionRetried: onAction((action) => {
      // The journalist has been told that it may have arrived once already, and wants it sent.
      if (action.error?.code === 'unconfirmed') action.doubt = false;
      if (action.state === 'failed') Object.assign(action, { state: 'pending', refusals: 0 });
      action.wait = null;
    }),
    ActionCancelled: (state, { action }) => state.open.delete(action),

    ReplyStored: confirmReply,
    ItemListed(state, event) {
      if (state.open.size > 0) confirmReply(state, event);
    },
    SourceRechecked({ open }, { askedAt }) {
      for (const { id, acceptedAt } of open.values()) if (acceptedAt !== null && acceptedAt <= askedAt) open.delete(id);
    },
    SourceUnlisted({ open }) {
      const error: Problem = { code: 'not-found', message: 'The source was deleted from the server.', status: null };
      for (const action of open.values()) {
        if (action.kind === 'reply') Object.assign(action, { state: 'failed', wait: null, error });
        else if (action.state !== 'accepted') open.delete(action.id);
      }
    },
    ItemErased({ open, sent, seenHere }, { item }) {
      seenHere?.delete(item);
      open.delete(item);
      sent.delete(item);
      for (const action of open.values()) {
        if ('items' in action && action.items.delete(item) && action.items.size === 0) open.delete(action.id);
      }
    },
    SignInLost(state) {
      for (const action of state.open.values()) {
        if (action.state === 'sending') Object.assign(action, { state: 'pending', doubt: true });
      }
      if (state.open.size > 1) dropOvertakenStars(state);
    },
  },
});
