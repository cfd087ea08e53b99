import { type Problem, problemOf } from '../../events/problems.ts';
import { defineSignal, defineState, type GlobalState, type Signal } from '../define.ts';

export interface Session {
  signIn: 'signed-out' | 'signed-in' | 'expired';
  api: 'v1' | 'v2' | null;
  paused: boolean;
  /** Why the server cannot be reached, while it cannot. */
  outage: Problem | null;
  lastSyncedAt: number | null;
  /** The journal position at which the last whole round left. */
  syncedAsOf: number;
  syncError: Problem | null;
}

const end = (signIn: Session['signIn']) => (state: Session) => {
  Object.assign(state, { signIn, paused: false, outage: null, syncError: null });
};

export const session: GlobalState<Session> = defineState<Session>({
  name: 'session',
  initial: () => ({
    signIn: 'signed-out',
    api: null,
    paused: false,
    outage: null,
    lastSyncedAt: null,
    syncedAsOf: 0,
    syncError: null,
  }),
  on: {
    SignedIn(state, { api }) {
      end('signed-in')(state);
      state.api = api;
    },
    SignedOut: end('signed-out'),
    SignInLost: end('signed-out'),
    SignInExpired: end('expired'),
    QueuePaused(state) {
      state.paused = true;
    },
    QueueResumed(state) {
      state.paused = false;
    },
    NetworkLost(state, event) {
      state.outage = problemOf(event);
    },
    NetworkReturned(state) {
      state.outage = null;
    },
    SyncFinished(state, { at, askedAt }) {
      state.syncedAsOf = askedAt;
      state.lastSyncedAt = at;
      state.syncError = null;
    },
    SyncFailed(state, event) {
      state.syncError = problemOf(event);
    },
  },
});

/** The journalist who last signed in, and so owns new actions. Apart from `session`, which changes with each poll. */
export const account: GlobalState<{ journalist: string | null }> = defineState<{ journalist: string | null }>({
  name: 'account',
  initial: () => ({ journalist: null }),
  on: {
    SignedIn(state, { journalist }) {
      state.journalist = journalist;
    },
  },
});

export const roundRunning: Signal<boolean> = defineSignal(false);

/** Why the queue cannot work, when the cause is one that keeps the journal from recording it: a full disk. */
export const engineFault: Signal<Problem | null> = defineSignal<Problem | null>(null);
