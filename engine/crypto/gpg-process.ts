// Runs gpg, or the program that stands for it on Qubes. Its standard error can hold a source's words and is never read.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { systemCode, TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Config } from '../profile/config.ts';
import { corrupt } from './keys.ts';

export interface Ending {
  /** Null if a signal ended it. */
  readonly code: number | null;
  /** Each status line's words, without the prefix. */
  readonly status: readonly (readonly string[])[];
}

/**
 * A gpg.conf could redirect output or fetch a signer's key. The passphrase is what gpg tries, instead of prompting, on
 * data that asks for one; the passphrases of keys still go through the agent. Split GPG allows none of these.
 */
const LOCAL_OPTIONS = ['--no-options', '--no-tty', '--disable-dirmngr', '--passphrase', 'none'];

/** Closes the pipes too, which a process that it started may be holding. */
function kill(child: ChildProcess): void {
  if (child.pid) child.kill('SIGKILL');
  for (const stream of child.stdio) stream?.destroy();
}

export class Gpg {
  /** Where the keys are, for messages. */
  readonly place: string;
  readonly isSplit: boolean;
  readonly #program: string;
  readonly #options: string[];
  readonly #env: NodeJS.ProcessEnv;
  readonly #running = new Map<ChildProcess, Promise<unknown>>();
  #closed = false;

  constructor({ gpgDomain, gnupgHome }: Pick<Config, 'gpgDomain' | 'gnupgHome'>) {
    this.isSplit = gpgDomain !== undefined;
    this.place = gpgDomain ? `the qube ${gpgDomain}` : `the key ring${gnupgHome ? ` in ${gnupgHome}` : ''}`;
    this.#program = gpgDomain ? 'qubes-gpg-client' : 'gpg';
    const local = gpgDomain ? [] : [...LOCAL_OPTIONS, ...(gnupgHome ? ['--homedir', gnupgHome] : [])];
    this.#options = [...local, '--batch', '--trust-model', 'always', '--status-fd', '3'];
    this.#env = { ...process.env, QUBES_GPG_DOMAIN: gpgDomain };
  }

  unavailable(): TipdeskError {
    const advice = this.isSplit ? 'that it starts and that access was allowed' : 'that the key can be unlocked';
    return new TipdeskError(
      'key-unavailable',
      `The key in ${this.place} could not be used. Nothing was lost. Check ${advice}, then sync or start again.`,
    );
  }

  /** Yields standard output as fast as it is taken, then hands the ending to `judge`. The process never outlives it. */
  async *run(
    args: readonly string[],
    input: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    judge: (ending: Ending) => void,
  ): AsyncIterable<Buffer> {
    if (this.#closed) throw this.unavailable();
    const child = spawn(this.#program, [...this.#options, ...args], {
      env: this.#env,
      stdio: ['pipe', 'pipe', 'ignore', 'pipe'],
    });
    let fault: unknown;
    const stop = (cause?: unknown): void => {
      fault ??= cause;
      kill(child);
    };
    const ended = new Promise<number | null>((resolve) => child.on('close', resolve));
    child.on('error', (error) => stop(this.#notStarted(error)));
    this.#running.set(child, ended);
    const silence = setTimeout(() => stop(this.unavailable()), limits.gpgSilenceMs);

    let lines = '';
    (child.stdio[3] as Readable).setEncoding('latin1').on('data', (text: string) => {
      lines += text;
      if (lines.length > limits.gpgStatusBytes || lines.includes('[GNUPG:] NEED_PASSPHRASE_SYM')) stop(corrupt());
    });
    async function* watched(): AsyncIterable<Uint8Array> {
      try {
        yield* input;
      } catch (error) {
        // A broken pipe only means that gpg has stopped reading, and its ending tells why.
        if (error instanceof TipdeskError) stop(error);
        throw error;
      }
    }
    const fed = pipeline(watched(), child.stdin as Writable).catch(() => {});

    try {
      for await (const chunk of child.stdout as Readable) {
        silence.refresh();
        yield chunk as Buffer;
      }
      const code = await ended;
      if (fault) throw fault;
      const status = lines.split('\n').filter((line) => line.startsWith('[GNUPG:] '));
      judge({ code, status: status.map((line) => line.split(' ').slice(1)) });
    } catch (error) {
      throw fault ?? (error instanceof TipdeskError ? error : this.unavailable());
    } finally {
      clearTimeout(silence);
      stop();
      await Promise.all([ended, fed]);
      this.#running.delete(child);
    }
  }

  /** Resolves once no process is left. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const child of this.#running.keys()) kill(child);
    await Promise.all(this.#running.values());
  }

  #notStarted(error: unknown): TipdeskError {
    const cause = systemCode(error) === 'ENOENT' ? 'is not installed' : `could not be started (${systemCode(error)})`;
    const source = this.isSplit ? 'qubes-gpg-split' : 'gnupg';
    return new TipdeskError('key-unavailable', `${this.#program} ${cause}. It comes with the package ${source}.`);
  }
}
