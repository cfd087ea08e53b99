// Looks at the update feed: only with consent, only once an inbox has been launched, and at most once in 12 hours.
// A try is journalled before it leaves, so neither a failure nor a crash brings the next one nearer.
import type { Event } from '../../events/index.ts';
import { ASKING_LAUNCH, installation, updateChecks, updates } from '../../projections/views/updates.ts';
import type { Context } from '../context.ts';
import { TipdeskError, toProblem } from '../errors.ts';
import { limits } from '../limits.ts';
import { VERSION } from '../version.ts';
import type { Feed } from './feed.ts';

export class UpdateChecker {
  readonly #context: Context;
  readonly #feed: Feed | undefined;
  readonly #onFault: (error: unknown) => void;
  #inboxOpen = false;
  #cancelWait: (() => void) | null = null;
  #request: AbortController | null = null;

  constructor(context: Context, onFault: (error: unknown) => void) {
    const { config, feed, store } = context;
    // A proxy process reaches the SecureDrop server and nothing else, and no request may go around it.
    const unavailable = config.proxyVm || config.proxyCommand ? 'no-network' : feed ? null : 'no-feed';
    store.set(installation, { running: VERSION, unavailable });
    this.#context = context;
    this.#feed = unavailable ? undefined : feed;
    this.#onFault = onFault;
  }

  /** `again` is for an inbox that was already open under an earlier engine. */
  inboxLaunched(again: boolean): void {
    const { store, recorder } = this.#context;
    const { launches, consent } = store.state(updateChecks);
    this.#inboxOpen = true;
    if (this.#feed && !again && consent === null && launches < ASKING_LAUNCH) {
      recorder.record([{ type: 'InboxLaunched' }]);
    }
    this.#checkIfDue();
  }

  choose(enabled: boolean): void {
    const { store, recorder } = this.#context;
    if (enabled && !this.#feed) {
      const cause =
        store.view(updates).unavailable === 'no-network'
          ? 'this profile reaches nothing but its SecureDrop server'
          : 'no feed is set. Set "updateFeed" to the address that your packager gives';
      throw new TipdeskError('refused', `Update checks stay off: ${cause}.`);
    }
    if (!enabled) this.#request?.abort();
    if (store.state(updateChecks).consent !== enabled) recorder.record([{ type: 'UpdateChecksChosen', enabled }]);
    this.#checkIfDue();
  }

  close(): void {
    this.#inboxOpen = false;
    this.#cancelWait?.();
    this.#request?.abort();
  }

  #checkIfDue(): void {
    const { consent } = this.#context.store.state(updateChecks);
    if (this.#feed && consent && this.#inboxOpen && !this.#cancelWait)
      this.#checkOrWait(this.#feed).catch(this.#onFault);
  }

  /** While the engine runs, the wait is a timer, which no jump of the clock can shorten. */
  #wait(ms: number): void {
    this.#cancelWait = this.#context.clock.after(ms, () => {
      this.#cancelWait = null;
      this.#checkIfDue();
    });
  }

  async #checkOrWait(feed: Feed): Promise<void> {
    const { store, recorder, clock } = this.#context;
    const { waitingSince, errorsInARow } = store.state(updateChecks);
    const waited = waitingSince === null ? limits.updateCheckMs : clock.now() - waitingSince;
    if (waited >= 0 && waited < limits.updateCheckMs) return this.#wait(limits.updateCheckMs - waited);
    this.#wait(limits.updateCheckMs);
    // How long ago the last try was is unknown, and waiting for the clock to get there again could take years.
    if (waited < 0) return recorder.record([{ type: 'UpdateCheckPostponed' }]);

    recorder.record([{ type: 'UpdateCheckStarted' }]);
    this.#request = new AbortController();
    const { signal } = this.#request;
    const outcome = await feed(signal).then(
      (release): Event => ({ type: 'UpdateFeedRead', version: null, changelog: '', url: null, ...release }),
      (error): Event => ({ type: 'UpdateCheckFailed', ...toProblem(error), inARow: errorsInARow + 1 }),
    );
    if (!signal.aborted) recorder.record([outcome]);
  }
}
