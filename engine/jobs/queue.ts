// Starts jobs. The queue keeps no list of its own: what is waiting is read from the views each time, so a restart
// finds the same work. Files have their own lane, and never hold up anything else.
//
// In the main lane a free connection goes to the sync round first, then to downloads, then to deletions, replies,
// and stars and seen marks. One action may always be in flight, so no backlog of downloads can starve the outbox.
// Signing out and pausing outrank all of it: they abort what is running.
import { filter, firstValueFrom, Subject } from 'rxjs';
import type { Entry } from '../../events/index.ts';
import type { Problem } from '../../events/problems.ts';
import { engineFault, session } from '../../projections/state/session.ts';
import type { Context } from '../context.ts';
import { toProblem } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Connection } from '../server/sign-in.ts';
import { Rounds } from '../sync/rounds.ts';
import { actionJobs } from './action-jobs.ts';
import { decryptionJobs, fileJobs } from './file-jobs.ts';
import type { Gate, Job } from './job.ts';
import { type JobKind, Running } from './running.ts';
import { textJobs } from './text-jobs.ts';

/** A round has two requests in flight at most. */
const ROUND_CONNECTIONS = 2;
const ONLINE: readonly JobKind[] = ['round', 'text', 'action', 'file'];

export class Queue {
  readonly rounds: Rounds;
  readonly #context: Context;
  readonly #running: Running;
  readonly #looked = new Subject<void>();
  #connection: Connection | null = null;
  #scheduled = false;
  #closed = false;
  #cancelWake: (() => void) | undefined;
  #cancelRest: (() => void) | undefined;

  constructor(context: Context) {
    this.#context = context;
    this.rounds = new Rounds(context, () => this.#lookSoon());
    this.#running = new Running(
      () => this.#lookSoon(),
      (error) => this.fault(error),
    );
    context.store.changed.subscribe(() => this.#lookSoon());
    context.recorder.recorded.subscribe((entries) => this.#abortUnwanted(entries));
    this.#lookSoon();
  }

  get connection(): Connection | null {
    return this.#connection;
  }

  connect(connection: Connection): void {
    this.#connection = connection;
    this.rounds.start();
    this.#lookSoon();
  }

  /** Starts nothing more that needs the server. Resolves when what was running has stopped. */
  disconnect(cause: Problem): Promise<void> {
    this.#connection = null;
    this.#lookSoon();
    return this.interrupt(cause);
  }

  interrupt(cause: Problem): Promise<void> {
    this.rounds.stop(cause);
    this.#context.recorder.flush();
    return this.#running.abort(ONLINE);
  }

  /** The journal refused a write. Going on would repeat requests whose answers cannot be kept, so the queue rests. */
  fault(error: unknown): void {
    if (this.#closed) return;
    const problem = toProblem(error);
    this.#cancelRest?.();
    this.#cancelRest = this.#context.clock.after(limits.faultRestMs, () => this.clearFault());
    this.#context.store.set(engineFault, problem);
    this.rounds.stop(problem);
  }

  clearFault(): void {
    if (!this.#context.store.signal(engineFault)) return;
    this.#cancelRest?.();
    this.#context.store.set(engineFault, null);
    if (this.#connection) void this.rounds.request();
  }

  /** Resolves once the queue has started all it can and `done` holds for the number of jobs running, by kind. */
  async until(done: (running: Readonly<Record<JobKind, number>>) => boolean): Promise<void> {
    this.#lookSoon();
    await firstValueFrom(this.#looked.pipe(filter(() => done(this.#running.count))), { defaultValue: undefined });
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#cancelWake?.();
    this.#cancelRest?.();
    this.#looked.complete();
    this.#context.recorder.flush();
    await this.#running.abort([...ONLINE, 'decryption']);
  }

  #abortUnwanted(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const { type } = entry;
      if (
        type === 'SourceErased' ||
        type === 'ItemErased' ||
        type === 'DownloadPaused' ||
        type === 'DownloadCancelled'
      ) {
        this.#running.abortFor(entry);
      }
    }
  }

  #lookSoon(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      if (this.#closed) return;
      try {
        if (!this.#context.store.signal(engineFault)) this.#look();
      } catch (error) {
        this.fault(error);
      }
      this.#looked.next();
    });
  }

  #look(): void {
    const { clock } = this.#context;
    const now = clock.now();
    let wakeAt = Number.POSITIVE_INFINITY;
    const gate: Gate = {
      isRunning: (key) => this.#running.has(key),
      isDue(wait) {
        // A clock that has jumped back must not stretch a wait.
        if (!wait || now >= wait.until || now < wait.since) return true;
        wakeAt = Math.min(wakeAt, wait.until);
        return false;
      },
    };
    this.#fill('decryption', decryptionJobs(this.#context, gate), () => this.#running.count.decryption === 0);
    if (this.#connection) this.#startOnline(this.#connection, gate);
    this.#cancelWake?.();
    this.#cancelWake = Number.isFinite(wakeAt) ? clock.after(wakeAt - now, () => this.#lookSoon()) : undefined;
  }

  #startOnline(connection: Connection, gate: Gate): void {
    const context = this.#context;
    const { count, connected } = this.#running;
    const { paused, outage } = context.store.state(session);
    if (paused) return;
    const free = (): number =>
      limits.connections - connected.round * ROUND_CONNECTIONS - connected.text - connected.action;

    const round = count.round === 0 ? this.rounds.job(connection) : null;
    if (round && free() >= ROUND_CONNECTIONS) this.#running.start('round', round);
    // While the network is dead only rounds go out, to find when it returns.
    if (outage) return;
    const reserved = round && count.round === 0 ? ROUND_CONNECTIONS : 0;

    const actions = actionJobs(context, connection, gate);
    this.#fill('action', actions, () => connected.action === 0);
    const texts = textJobs(context, connection.http, gate);
    this.#fill('text', texts, () => free() > reserved && count.text < limits.textsInMemory);
    this.#fill('action', actions, () => free() > reserved);
    this.#fill('file', fileJobs(context, connection.http, gate), () => count.file < limits.fileDownloads);
  }

  #fill(kind: JobKind, jobs: Iterator<Job>, hasRoom: () => boolean): void {
    while (hasRoom()) {
      const next = jobs.next();
      if (next.done) return;
      this.#running.start(kind, next.value);
    }
  }
}
