// Shows a file in a disposable qube, where malware in it can reach nothing.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { systemCode, TipdeskError } from '../errors.ts';
import type { Config } from '../profile/config.ts';

export class Viewer {
  readonly #program: string;
  readonly #target: string;
  readonly #closing = new AbortController();

  /** Null off Qubes. */
  static find({ qubes, viewerVm }: Config): Viewer | null {
    const folders = qubes ? (process.env.PATH ?? '').split(delimiter).filter(isAbsolute) : [];
    const program = folders.map((folder) => join(folder, 'qvm-open-in-vm')).find(existsSync);
    return program ? new Viewer(program, viewerVm) : null;
  }

  constructor(program: string, target: string) {
    this.#program = program;
    this.#target = target;
  }

  /** Resolves when the viewer has been closed. The file must stay until then. */
  async show(path: string): Promise<void> {
    const { signal } = this.#closing;
    const child = spawn(this.#program, ['--view-only', this.#target, path], { stdio: 'ignore', signal });
    const [ending] = await once(child, 'exit').catch((error: unknown) => [systemCode(error)]);
    if (ending === 0 || signal.aborted) return;
    throw new TipdeskError(
      'refused',
      `The file could not be opened in ${this.#target}: qvm-open-in-vm failed (${ending ?? child.signalCode}). ` +
        'Check that the qube exists and that the Qubes policy allows it, or set viewerVm.',
    );
  }

  close(): void {
    this.#closing.abort();
  }
}
