import { type Problem, problemOf } from '../../events/problems.ts';
import { defineSignal, defineState, defineView, type Signal } from '../define.ts';
import { isHigher } from '../rules/semantic-version.ts';

export interface Release {
  readonly version: string;
  /** Markdown, and not to be trusted. */
  readonly changelog: string;
  readonly url: string | null;
}

export interface Installation {
  /** The running version. Null in a replay. */
  readonly running: string | null;
  /** Why no check can be made here. */
  readonly unavailable: 'no-feed' | 'no-network' | null;
}

export interface Updates extends Installation {
  readonly enabled: boolean;
  /** Whether a frontend should now ask for consent. */
  readonly ask: boolean;
  /** Only one that is higher than the running version. */
  readonly release: Release | null;
  readonly error: Problem | null;
  readonly errorsInARow: number;
}

interface Checks {
  launches: number;
  consent: boolean | null;
  /** When the wait for the next check began. */
  waitingSince: number | null;
  latest: Release | null;
  error: Problem | null;
  errorsInARow: number;
}

export const ASKING_LAUNCH = 2;

export const installation: Signal<Installation> = defineSignal<Installation>({ running: null, unavailable: null });

function beginWait(state: Checks, { at }: { at: number }): void {
  state.waitingSince = at;
}

export const updateChecks = defineState<Checks>({
  name: 'update-checks',
  initial: () => ({ launches: 0, consent: null, waitingSince: null, latest: null, error: null, errorsInARow: 0 }),
  on: {
    InboxLaunched(state) {
      state.launches++;
    },
    UpdateChecksChosen(state, { enabled }) {
      state.consent = enabled;
    },
    UpdateCheckStarted: beginWait,
    UpdateCheckPostponed: beginWait,
    UpdateFeedRead(state, { version, changelog, url }) {
      state.latest = version === null ? null : { version, changelog, url };
      state.error = null;
      state.errorsInARow = 0;
    },
    UpdateCheckFailed(state, event) {
      state.error = problemOf(event);
      state.errorsInARow = event.inARow;
    },
  },
});

export const updates = defineView({
  name: 'updates',
  about: 'Whether update checks are on, and what the last one found',
  states: [updateChecks],
  select(read): Updates {
    const { running, unavailable } = read.signal(installation);
    const { launches, consent, latest, error, errorsInARow } = read.state(updateChecks);
    const enabled = !unavailable && consent === true;
    return {
      running,
      unavailable,
      enabled,
      ask: !unavailable && consent === null && launches >= ASKING_LAUNCH,
      release: enabled && latest && running && isHigher(latest.version, running) ? latest : null,
      error: enabled ? error : null,
      errorsInARow: enabled ? errorsInARow : 0,
    };
  },
});
