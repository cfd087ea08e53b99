// One item's, action's or source's story: its events in plain words, and how it stands after them.
import { idsIn } from '../../engine/diagnostics/fields.ts';
import { TipdeskError } from '../../engine/errors.ts';
import type { Entry } from '../../events/index.ts';
import { views } from '../../projections/registry.ts';
import { isShown, needsConfirmation } from '../../projections/rules/overlay.ts';
import { isoTime } from '../../projections/rules/time.ts';
import { type Place, timelineOf } from '../../projections/rules/timeline.ts';
import type { Store } from '../../projections/runtime/store.ts';
import { type Action, actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';
import { account, session } from '../../projections/state/session.ts';
import { itemsOf } from '../../projections/views/conversation.ts';
import { cause, sentenceOf } from './describe.ts';
import { replay } from './replay.ts';

export interface Explanation {
  readonly id: string;
  readonly source: string | null;
  readonly story: readonly { readonly position: number; readonly at: string; readonly text: string }[];
  readonly now: readonly string[];
}

const nameOf = ({ kind, uuid, counter, draft }: Place): string =>
  draft ? `draft ${uuid}` : `${kind} ${uuid} (counter ${counter})`;

function whyThere({ draft, counter, sent }: Place, places: readonly Place[], told: readonly Entry[]): string[] {
  if (!draft) {
    const queued = told.find((entry) => entry.type === 'ReplyQueued');
    const overtaking = places.filter(
      (other) => sent && queued && other.counter > queued.anchor && other.counter < counter,
    );
    const ahead = overtaking.filter((other) => !other.draft).map(nameOf);
    return [
      `The server gave it counter ${counter}, and confirmed items stand in the order of their counters.`,
      ...(ahead.length > 0
        ? [`It was written after counter ${queued?.anchor}, but the server stored ${ahead.join(' and ')} first.`]
        : []),
    ];
  }
  const earlier = places.some(
    (other) => other.counter === counter && (other.draft?.position ?? Infinity) < draft.position,
  );
  return [
    `A draft has no counter, so it follows the last item that there was when it was written: counter ${draft.anchor}.`,
    ...(counter > draft.anchor
      ? [`A reply written before it has since been stored as ${counter}, so it moved behind that.`]
      : []),
    ...(earlier ? ['Drafts that follow the same counter stand in the order written.'] : []),
  ];
}

function standing(store: Store, source: string, id: string, told: readonly Entry[]): string[] {
  const places = timelineOf(store, source);
  const index = places.findIndex(({ uuid }) => uuid === id);
  const [previous, place, next] = [places[index - 1], places[index], places[index + 1]];
  if (!place) return [];
  const state = itemsOf(store, source, true)[index]?.state;
  const around = [previous && `, after ${nameOf(previous)}`, next && `, before ${nameOf(next)}`].filter(Boolean);
  return [
    `Its state is ${state}. It stands at place ${index + 1} of ${places.length}${around.join('')}.`,
    ...whyThere(place, places, told),
  ];
}

function whyUnsettled(store: Store, source: string, action: Action): string {
  if (needsConfirmation(action, store.source(records, source)))
    return 'The source has written since, so it waits for the journalist to confirm.';
  if (action.state === 'accepted')
    return 'It is accepted, and stays laid over the view until a later round has read the result.';
  if (action.state === 'failed') return 'It has failed, and waits for the journalist to retry or cancel it.';
  if (action.state === 'sending') return 'A try is under way.';
  if (!store.view(views['action-queue']).some(({ id }) => id === action.id))
    return 'It waits behind an earlier reply or a deletion.';
  const { signIn, paused, outage } = store.state(session);
  if (signIn !== 'signed-in' || store.state(account).journalist !== action.owner)
    return `It waits for ${action.owner} to sign in.`;
  if (paused || outage) return paused ? 'It waits because syncing is paused.' : 'It waits for the network to return.';
  return 'It waits for its next try.';
}

function progress(store: Store, source: string, id: string, told: readonly Entry[]): string[] {
  const { open, sent } = store.source(actions, source);
  const action = open.get(id);
  if (action) {
    const last = action.error ? `; the last failure was ${cause(action.error)}` : '';
    return [
      `This ${action.kind} action has had ${action.tries} ${action.tries === 1 ? 'try' : 'tries'}${last}.`,
      whyUnsettled(store, source, action),
    ];
  }
  const doubted = told.findLast((entry) => entry.type === 'ActionFailed' && entry.doubt);
  if (doubted && sent.has(id)) {
    return [
      `No usable answer came to the try that ended at event ${doubted.position}. The server was asked before anything was sent again, and holds the reply once.`,
    ];
  }
  const queued = told.some((entry) => 'owner' in entry && 'action' in entry && entry.action === id);
  return queued ? ['The action has left the outbox: it was carried out, overtaken or taken back.'] : [];
}

function sourceState(store: Store, source: string): string {
  const { erased, unlisted } = store.source(records, source);
  if (erased)
    return `The source was erased at event ${erased.position}, with all its earlier events. No view shows it.`;
  if (!isShown(store, source)) return 'The source is hidden from the list: it is being deleted, or is not listed yet.';
  return unlisted ? 'The source is shown read-only: the server has deleted it.' : 'The source is shown in the list.';
}

export function explain(entries: readonly Entry[], id: string): Explanation {
  const told = entries.filter((entry) => idsIn(entry).includes(id));
  if (told.length === 0) {
    throw new TipdeskError('not-found', `No event names "${id}". "tipdesk journal log" shows the ids that there are.`);
  }
  const isAccount = told.some((entry) => 'journalist' in entry && entry.journalist === id);
  const source = isAccount ? null : (told.find((entry) => 'source' in entry)?.source ?? null);
  const inFlight = (position: number): boolean =>
    told.findLast((entry) => entry.position < position)?.type === 'ActionAttempted';
  const crashes = entries.filter(({ type, position }) => type === 'SignInLost' && inFlight(position));
  const story = [...told, ...crashes]
    .sort((a, b) => a.position - b.position)
    .map((entry) => ({ position: entry.position, at: isoTime(entry.at), text: sentenceOf(entry) }));
  if (source === null) return { id, source, story, now: [] };

  const store = replay(entries);
  const place = standing(store, source, id, told);
  const erased = place.length === 0 && told.some(({ type }) => type === 'ItemErased') && id !== source;
  const now = [
    ...progress(store, source, id, told),
    ...place,
    ...(erased ? ['The item is erased, and its earlier events with it. No view shows it.'] : []),
    ...(id === source || !isShown(store, source) ? [sourceState(store, source)] : []),
  ];
  return { id, source, story, now };
}
