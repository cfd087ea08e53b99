// Keeps cryptography off the thread that serves views. Files have a thread to themselves, so a large one never
// delays a message. Threads start when needed and end when idle, which returns their memory.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { type Remote, wrap } from 'comlink';
import { endpointOf } from '../channel/link.ts';
import { portLink } from '../channel/port-link.ts';
import { messageOf, type Result, TipdeskError, unwrap } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Cipher, CipherOptions, FileTask, OpenedFile, OpenedText } from './cipher.ts';
import type { CipherCall } from './worker.ts';

const MAX_TEXT_THREADS = 4;
/** Another thread starts only when those running each have this many calls waiting. */
const BUSY_CALLS = 4;

class Thread {
  readonly #options: () => CipherOptions;
  readonly #waiting = new Set<(error: TipdeskError) => void>();
  #running: { worker: Worker; call: Remote<CipherCall> } | null = null;
  #idle: NodeJS.Timeout | undefined;

  constructor(options: () => CipherOptions) {
    this.#options = options;
  }

  get load(): number {
    return this.#waiting.size;
  }

  call<Value>(method: Parameters<CipherCall>[0], ...args: unknown[]): Promise<Value> {
    clearTimeout(this.#idle);
    this.#running ??= this.#start();
    const answer = this.#running.call(method, args);
    return new Promise<Result<unknown>>((resolve, reject) => {
      this.#waiting.add(reject);
      answer.then((result) => {
        if (!this.#waiting.delete(reject)) return;
        if (this.load === 0) this.#idle = setTimeout(() => this.stop(), limits.idleThreadMs).unref();
        resolve(result);
      }, reject);
    }).then(unwrap) as Promise<Value>;
  }

  /** Calls under way fail once the thread has ended, so none of them is still writing when its caller cleans up. */
  async stop(cause = new TipdeskError('interrupted', 'Decryption was stopped.')): Promise<void> {
    const [running, waiting] = [this.#running, [...this.#waiting]];
    this.#running = null;
    this.#waiting.clear();
    clearTimeout(this.#idle);
    if (running && waiting.length > 0 && this.#options().config.keys.length === 0) {
      // Ending a thread does not end the processes that it started.
      await Promise.race([running.call('close', []), delay(limits.threadCloseMs, null, { ref: false })]);
    }
    await running?.worker.terminate();
    for (const reject of waiting) reject(cause);
  }

  #start(): { worker: Worker; call: Remote<CipherCall> } {
    const script = createRequire(import.meta.url).resolve('#cipher-worker');
    const worker = new Worker(script, { workerData: this.#options(), execArgv: [] });
    worker.on('error', (error) => {
      if (this.#running?.worker !== worker) return;
      void this.stop(new TipdeskError('internal', `The decryption thread failed: ${messageOf(error)}`));
    });
    return { worker, call: wrap<CipherCall>(endpointOf(portLink(worker))) };
  }
}

export class ThreadedCipher implements Cipher {
  readonly #texts: Thread[];
  readonly #files: Thread;
  #options: CipherOptions;
  #lastFile: Promise<unknown> = Promise.resolve();

  constructor(options: CipherOptions) {
    this.#options = options;
    const newThread = (): Thread => new Thread(() => this.#options);
    this.#texts = Array.from({ length: Math.min(availableParallelism(), MAX_TEXT_THREADS) }, newThread);
    this.#files = newThread();
  }

  fingerprints = (): Promise<string[]> => this.#thread().call('fingerprints');
  /** Threads that start later are given the public keys, so gpg is asked for them once. */
  unlock = async (): Promise<void> => {
    await this.#thread().call('unlock');
    this.#options = { ...this.#options, publicKeys: await this.#thread().call('publicKeys') };
  };
  sealSecret = (secret: Uint8Array, fingerprint: string): Promise<Uint8Array> =>
    this.#thread().call('sealSecret', secret, fingerprint);
  openSecret = (sealed: Uint8Array): Promise<Uint8Array> => this.#thread().call('openSecret', sealed);
  encryptReply = (text: string, sourceKey: string): Promise<string> =>
    this.#thread().call('encryptReply', text, sourceKey);
  // A copy, since posting a view of a pooled buffer would clone the whole pool.
  openText = (ciphertext: Uint8Array): Promise<OpenedText> =>
    this.#thread().call('openText', new Uint8Array(ciphertext));

  /** One file at a time, which bounds memory and lets an abort end the thread without harming another file. */
  openFile(task: FileTask, signal?: AbortSignal): Promise<OpenedFile> {
    const stop = (): void => void this.#files.stop();
    const opened = this.#lastFile.then(() => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', stop);
      return this.#files.call<OpenedFile>('openFile', task).finally(() => signal?.removeEventListener('abort', stop));
    });
    this.#lastFile = opened.catch(() => {});
    return opened;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#texts, this.#files].map((thread) => thread.stop()));
  }

  #thread(): Thread {
    return this.#texts.find(({ load }) => load < BUSY_CALLS) ?? this.#texts.reduce((a, b) => (b.load < a.load ? b : a));
  }
}
