// Export jobs. A job is journalled before it has any effect and runs only from the command that made it, so neither a
// second command with its id nor a restart can repeat it. Erasing anything that it holds stops it.
import type { ExportTarget } from '../../events/exports.ts';
import type { Entry, Event } from '../../events/index.ts';
import { erasedBy } from '../../events/subjects.ts';
import type { Read } from '../../projections/define.ts';
import { records } from '../../projections/state/records.ts';
import { itemsOf } from '../../projections/views/conversation.ts';
import { exportJobs } from '../../projections/views/export-jobs.ts';
import type { ExportPreview, ExportSelection } from '../../projections/views/export-preview.ts';
import type { Context } from '../context.ts';
import { TipdeskError } from '../errors.ts';
import { type Delivery, type Document, reportOf } from './destination.ts';
import { Devices } from './devices.ts';
import type { Outcome } from './statuses.ts';

export type ExportOutcome = Outcome & { readonly id: string };

export interface JobRequest {
  readonly id: string;
  readonly to: ExportTarget;
  readonly selection: ExportSelection;
}

/** What a job takes out. The documents can be read until `signal` aborts. */
export type Gather = (request: JobRequest, signal: AbortSignal) => { preview: ExportPreview; documents: Document[] };

interface Running {
  /** The uuids of its sources, and of the items whose content it holds. */
  readonly holds: ReadonlySet<string>;
  readonly stop: AbortController;
  readonly ended: Promise<ExportOutcome>;
}

const CHECK = 'Part of it may have reached a drive or printer, so check there.';
const STOPS = {
  interrupted: `Tipdesk stopped before this job had ended, and has not repeated it. ${CHECK}`,
  cancelled: `The job was cancelled. ${CHECK}`,
  failed: `Something in this job was deleted while it ran, so it was stopped. ${CHECK}`,
} as const;

/** The reason with which a job is aborted. */
class Stop extends TipdeskError {
  readonly state: keyof typeof STOPS;

  constructor(state: keyof typeof STOPS) {
    super('interrupted', STOPS[state]);
    this.state = state;
  }
}

const ended = (job: string, sources: readonly string[], outcome: Outcome): Event[] =>
  sources.map((source) => ({ type: 'ExportEnded', source, job, ...outcome }));

/** For the jobs that were running when the last engine stopped. */
export const interruptedExports = (read: Read): Event[] =>
  read
    .view(exportJobs)
    .filter(({ state }) => state === 'running')
    .flatMap(({ id, sources }) =>
      ended(id, sources, { state: 'interrupted', status: null, message: STOPS.interrupted }),
    );

export class Exports {
  readonly devices: Devices;
  readonly #context: Context;
  readonly #gather: Gather;
  readonly #running = new Map<string, Running>();
  #closed = false;

  constructor(context: Context, gather: Gather) {
    this.#gather = gather;
    this.#context = context;
    this.devices = new Devices(context);
    context.recorder.recorded.subscribe((entries) => this.#stopErased(entries));
  }

  /** Resolves when the job has ended. For an id that is known, `work` is not run, and the answer is that job's. */
  run({ id, to, selection }: JobRequest, work: (delivery: Delivery) => Promise<Outcome>): Promise<ExportOutcome> {
    const known = this.#outcomeOf(id);
    if (known) return known;
    if (this.#closed) throw new TipdeskError('disconnected', 'Tipdesk is closing, so the job was not started.');
    const { store, recorder, clock } = this.#context;
    const stop = new AbortController();
    const { preview, documents } = this.#gather({ id, to, selection }, stop.signal);
    const { transcript } = selection;
    const shares = preview.sources.map(({ uuid, files }) => ({ source: uuid, items: files.map(({ item }) => item) }));
    recorder.record(shares.map((share) => ({ type: 'ExportStarted', job: id, to, transcript, ...share })));

    const held = shares.flatMap(({ source, items }) => [
      source,
      ...(transcript ? itemsOf(store, source).map(({ uuid }) => uuid) : items),
    ]);
    const outcome = work({ documents, passphrase: undefined, now: clock.now(), signal: stop.signal })
      .catch((error): Outcome => ({ state: 'failed', ...reportOf(stop.signal.reason ?? error) }))
      .then((result) => {
        const { reason } = stop.signal;
        const state = reason instanceof Stop && result.state === 'failed' ? reason.state : result.state;
        return this.#end(id, shares, { ...result, state });
      });
    this.#running.set(id, { holds: new Set(held), stop, ended: outcome });
    return outcome;
  }

  async cancel(id: string): Promise<void> {
    const job = this.#running.get(id);
    job?.stop.abort(new Stop('cancelled'));
    await job?.ended;
  }

  /** Resolves once every job has cleaned up after itself. */
  async close(): Promise<void> {
    this.#closed = true;
    const jobs = [...this.#running.values()];
    for (const { stop } of jobs) stop.abort(new Stop('interrupted'));
    await Promise.all([this.devices.close(), ...jobs.map((job) => job.ended)]);
  }

  #outcomeOf(id: string): Promise<ExportOutcome> | undefined {
    const job = this.#context.store.view(exportJobs).find((each) => each.id === id);
    if (!job || this.#running.has(id)) return this.#running.get(id)?.ended;
    const { state, status, message } = job;
    return Promise.resolve({
      id,
      state: state === 'running' ? 'interrupted' : state,
      status,
      message: message ?? CHECK,
    });
  }

  #end(id: string, shares: readonly { source: string }[], outcome: Outcome): ExportOutcome {
    const { store, recorder } = this.#context;
    const sources = shares.map(({ source }) => source).filter((source) => !store.source(records, source).erased);
    try {
      recorder.record(ended(id, sources, outcome));
      this.#running.delete(id);
    } catch {
      // The journal's disk is full. The caller still learns the truth, and the next start marks the job interrupted.
    }
    return { id, ...outcome };
  }

  #stopErased(entries: readonly Entry[]): void {
    for (const { holds, stop } of this.#running.values()) {
      const erased = entries.map(erasedBy).some((subject) => holds.has(subject?.item ?? subject?.source ?? ''));
      if (erased) stop.abort(new Stop('failed'));
    }
  }
}
