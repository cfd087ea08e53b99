// The jobs that are under way, and the connections that they hold.
import type { ItemRef } from '../files/file-store.ts';
import type { Job } from './job.ts';

export type JobKind = 'round' | 'text' | 'action' | 'file' | 'decryption';

interface Run {
  readonly job: Job;
  readonly kind: JobKind;
  readonly controller: AbortController;
  readonly done: Promise<void>;
}

const none = (): Record<JobKind, number> => ({ round: 0, text: 0, action: 0, file: 0, decryption: 0 });

export class Running {
  /** Jobs by kind, and those among them that still hold a connection. */
  readonly count = none();
  readonly connected = none();
  readonly #runs = new Set<Run>();
  readonly #keys = new Set<string>();
  readonly #onChange: () => void;
  readonly #onFault: (error: unknown) => void;

  constructor(onChange: () => void, onFault: (error: unknown) => void) {
    this.#onChange = onChange;
    this.#onFault = onFault;
  }

  has(key: string): boolean {
    return this.#keys.has(key);
  }

  start(kind: JobKind, job: Job): void {
    const controller = new AbortController();
    let released = false;
    const release = (): void => {
      if (released) return;
      released = true;
      this.connected[kind]--;
      this.#onChange();
    };
    this.count[kind]++;
    this.connected[kind]++;
    for (const key of job.keys) this.#keys.add(key);
    const done = job
      .run({ signal: controller.signal, release })
      .catch(this.#onFault)
      .then(() => {
        this.#runs.delete(run);
        this.count[kind]--;
        for (const key of job.keys) this.#keys.delete(key);
        release();
        this.#onChange();
      });
    const run: Run = { job, kind, controller, done };
    this.#runs.add(run);
  }

  /** Resolves when the jobs have ended, and journalled how. */
  async abort(kinds: readonly JobKind[]): Promise<void> {
    const runs = [...this.#runs].filter(({ kind }) => kinds.includes(kind));
    for (const { controller } of runs) controller.abort();
    await Promise.all(runs.map(({ done }) => done));
  }

  /** Aborts the downloads of one item, or of a whole source. */
  abortFor({ source, item }: Pick<ItemRef, 'source'> & Partial<ItemRef>): void {
    for (const { job, controller } of this.#runs) {
      if (job.subject?.source === source && (item === undefined || job.subject.item === item)) controller.abort();
    }
  }
}
