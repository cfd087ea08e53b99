// A printer on ordinary Linux. What CUPS logs of a job, its title and file name, tells nothing about it.
import { join } from 'node:path';
import type { Scratch } from '../files/scratch.ts';
import { limits } from '../limits.ts';
import { bytesOf, type Destination } from './destination.ts';
import { makePrintable } from './printable.ts';
import { run } from './program.ts';
import { Refusal, report } from './statuses.ts';

const from = 'cups-client';

/** A printer that was merely discovered on the network is used only if it is named or the default. */
async function findPrinter(setting: string | undefined, signal: AbortSignal): Promise<string> {
  const lpstat = async (option: string): Promise<string> =>
    (await run('lpstat', [option], { from, signal, timeoutMs: limits.deviceCheckMs })).stdout;
  const missing = (message: string): Refusal => new Refusal('ERROR_PRINTER_NOT_FOUND', message);
  const queues = [...(await lpstat('-p')).matchAll(/^printer (\S+) (\S+)/gm)];
  const name =
    setting ||
    process.env.LPDEST ||
    process.env.PRINTER ||
    /^system default destination: (\S+)/m.exec(await lpstat('-d'))?.[1] ||
    (queues.length === 1 ? queues[0]?.[1] : undefined);
  if (!name) {
    throw missing(
      queues.length > 1
        ? 'There are several printers and no default. Choose one with the printer setting, or with PRINTER.'
        : 'No printer was found. Connect one, and check that CUPS is running and lists it.',
    );
  }
  const queue = queues.find(([, each]) => each?.toLowerCase() === name.toLowerCase());
  if (queue?.[2] === 'disabled') throw missing(`The printer ${name} is paused. Resume it in the printer settings.`);
  if (queue || (await lpstat('-e')).split('\n').includes(name)) return name;
  throw missing(`The printer ${name} was not found. Connect it, or choose another with the printer setting.`);
}

export const cupsPrinter = (setting: string | undefined, scratch: Scratch): Destination => ({
  check: async (signal) =>
    report('PRINTER_PREFLIGHT_SUCCESS', `The printer ${await findPrinter(setting, signal)} is ready.`),

  async deliver({ documents, signal }) {
    const name = await findPrinter(setting, signal);
    return scratch.withFolder(bytesOf(documents), async (folder) => {
      // All are converted first, so that one which cannot be printed stops the job before any paper is used.
      const pathOf = (index: number): string => join(folder, `document-${index}`);
      for (const [index, document] of documents.entries()) await makePrintable(document, pathOf(index), signal);
      for (const index of documents.keys()) {
        const args = ['-d', name, '-t', 'Document', '-o', 'fit-to-page', '--', pathOf(index)];
        if ((await run('lp', args, { from, signal })).ok) continue;
        const sent = `${index} of ${documents.length} documents were sent`;
        throw new Refusal('ERROR_PRINT', `The printer ${name} refused the job (${sent}). Check that it accepts jobs.`);
      }
      return report('PRINTER_SUCCESS', `The job was handed to the printer ${name}. Check that every page comes out.`);
    });
  },
});
