import type { Wait } from '../../projections/state/contents.ts';
import type { ItemRef } from '../files/file-store.ts';

export interface JobControl {
  /** Aborts at a sign-out or a pause, and when the job's item is erased, paused or cancelled. */
  readonly signal: AbortSignal;
  /** Says that the job needs its connection no longer. */
  release(): void;
}

export interface Job {
  /** No two running jobs share a key. */
  readonly keys: readonly string[];
  readonly subject?: ItemRef;
  /** Journals its own failure. It rejects only if the journal cannot be written. */
  run(control: JobControl): Promise<void>;
}

/** What a feed of jobs asks of the queue while it looks for the next one. */
export interface Gate {
  isRunning(key: string): boolean;
  /** Whether a wait is over. If not, the queue looks again when it is. */
  isDue(wait: Wait | null): boolean;
}

export const downloadKey = ({ source, item }: ItemRef): string => `download ${source} ${item}`;
