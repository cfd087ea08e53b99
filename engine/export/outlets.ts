import type { Scratch } from '../files/scratch.ts';
import type { Config } from '../profile/config.ts';
import type { Destinations } from './destination.ts';
import { Partials } from './partials.ts';

/** The ways out of this computer. */
export interface Outlets {
  readonly partials: Partials;
  /** Loaded when first needed, since most commands never export. */
  destinations(): Promise<Destinations>;
}

/** Also removes what a killed export left, so it is only for whoever holds the profile's lock. */
export function openOutlets(profile: string, config: Config, scratch: Scratch): Outlets {
  const partials = new Partials(profile);
  partials.clear();
  async function destinations(): Promise<Destinations> {
    if (config.qubes) return (await import('./qubes-service.ts')).qubesService(config, scratch);
    const [{ udisksDrive }, { cupsPrinter }] = await Promise.all([
      import('./udisks-drive.ts'),
      import('./cups-printer.ts'),
    ]);
    return { drive: udisksDrive(scratch, partials), printer: cupsPrinter(config.printer, scratch) };
  }
  return { partials, destinations };
}
