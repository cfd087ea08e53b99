// Archives that a client takes piece by piece. Nothing is made ahead of the reader, and nothing is written anywhere.
import type { Clock } from '../effects.ts';
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { archiveOf } from './archive.ts';
import { type Delivery, stampOf } from './destination.ts';
import type { Exports, JobRequest } from './exports.ts';
import type { Outcome } from './statuses.ts';

export interface ArchivePiece {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly last: boolean;
}

const SENT: Outcome = { state: 'done', status: null, message: 'The archive was handed over. It is not encrypted.' };
const ABANDONED = 'The download stopped before the archive was whole. Delete what arrived, and export again.';

export class ArchiveReaders {
  readonly #exports: Exports;
  readonly #clock: Clock;
  readonly #readers = new Map<string, (chunk: number) => Promise<ArchivePiece>>();

  constructor(exports: Exports, clock: Clock) {
    this.#exports = exports;
    this.#clock = clock;
  }

  /** Chunk 0 starts the job. Each chunk can be had once, in order. */
  async read(request: JobRequest, chunk: number): Promise<ArchivePiece> {
    const { id } = request;
    const start = (delivery: Delivery): Promise<Outcome> =>
      this.#serve(id, delivery).finally(() => this.#readers.delete(id));
    if (chunk === 0) void this.#exports.run(request, start);
    const reader = this.#readers.get(id);
    if (!reader) throw new TipdeskError('refused', 'That export has ended. Start a new one.');
    return reader(chunk);
  }

  #serve(id: string, { documents, now, signal }: Delivery): Promise<Outcome> {
    const archive = archiveOf({ device: 'disk' }, documents, now);
    const name = `sd-export-${stampOf(now)}.sd-export`;
    let [expected, cancelWait] = [0, (): void => {}];
    const served = new Promise<Outcome>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      this.#readers.set(id, async (chunk) => {
        if (chunk !== expected)
          throw new TipdeskError('invalid', `That export is being read, and is at chunk ${expected}.`);
        expected++;
        cancelWait();
        cancelWait = this.#clock.after(limits.exportIdleMs, () => reject(new TipdeskError('timeout', ABANDONED)));
        const next = archive.next();
        next.catch(reject);
        const { value = new Uint8Array(), done = false } = await next;
        signal.throwIfAborted();
        if (done) resolve(SENT);
        return { name, bytes: value, last: done };
      });
    });
    return served.finally(() => {
      cancelWait();
      archive.return(undefined).catch(() => {});
    });
  }
}
