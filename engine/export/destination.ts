// What a job takes out, and the interface of the drives and printers that take it.
import type { DeviceName } from '../../projections/views/devices.ts';
import { systemCode, TipdeskError, toError } from '../errors.ts';
import { Refusal, type Report } from './statuses.ts';

export interface Document {
  /** Starts with `export_data/`. */
  readonly path: string;
  readonly size: number;
  /** Throws once the job has been stopped. */
  read(): AsyncIterable<Uint8Array>;
}

export interface Delivery {
  readonly documents: readonly Document[];
  readonly passphrase: string | undefined;
  readonly now: number;
  readonly signal: AbortSignal;
}

/** Either method may also throw a `Refusal`. */
export interface Destination {
  check(signal: AbortSignal): Promise<Report>;
  deliver(delivery: Delivery): Promise<Report>;
}

export type Destinations = Readonly<Record<DeviceName, Destination>>;

export const bytesOf = (documents: readonly Document[]): number => documents.reduce((sum, { size }) => sum + size, 0);

/** The system's own message is dropped: it would name a path, and so a source. */
export function reportOf(error: unknown): Report {
  if (error instanceof Refusal) return error.report;
  const { code, message } = toError(error);
  if (error instanceof TipdeskError || code !== 'internal') return { status: null, message };
  const cause = systemCode(error) || (error as Error).name;
  return { status: null, message: `The job failed unexpectedly (${cause}). Nothing was lost. Try again.` };
}

/** The local time as YYYYMMDD-hhmmss. */
export function stampOf(now: number): string {
  const local = new Date(now - new Date(now).getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
}
