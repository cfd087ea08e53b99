// The engine's effects, with nothing left to chance. Whatever waits here waits until the simulation says so.
import { createCipheriv, createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { TipdeskError } from '../../engine/errors.ts';
import { interrupted } from '../../engine/transport/transport.ts';

export function seededRandom(seed) {
  const stream = createCipheriv('aes-256-ctr', createHash('sha256').update(seed).digest(), Buffer.alloc(16));
  return (bytes) => stream.update(Buffer.alloc(bytes));
}

/** Lets every promise run as far as it can. The engine does no asynchronous I/O of its own, so this is all of it. */
export const settle = () => new Promise(setImmediate);

export class VirtualClock {
  elapsed = Date.UTC(2030, 0, 1);
  /** How wrong the computer's wall clock is. */
  error = 0;
  timers = new Set();

  now = () => this.elapsed + this.error;

  after = (ms, callback) => {
    const timer = { due: this.elapsed + ms, callback };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  };

  /** Fires the next timer if one is due by `limit`, and otherwise moves the time there. */
  fireNext(limit) {
    const [timer] = [...this.timers].sort((a, b) => a.due - b.due);
    const due = timer !== undefined && timer.due <= limit;
    this.elapsed = Math.max(this.elapsed, due ? timer.due : limit);
    if (!due) return false;
    this.timers.delete(timer);
    timer.callback();
    return true;
  }
}

/** Each request becomes an exchange in `inFlight`, to be handled, delivered or failed. */
export class Wire {
  inFlight = [];

  send = (request) =>
    new Promise((resolve, reject) => {
      if (request.signal?.aborted) return reject(interrupted());
      const end = (finish) => (value) => {
        this.inFlight = this.inFlight.filter((other) => other !== exchange);
        request.signal?.removeEventListener('abort', abort);
        finish(value);
      };
      const exchange = {
        request,
        answer: null,
        deliver: end(() => resolve({ ...exchange.answer, body: Buffer.from(exchange.answer.body) })),
        fail: end((code) => reject(new TipdeskError(code, `Simulated: ${code}.`))),
      };
      const abort = () => exchange.fail('interrupted');
      request.signal?.addEventListener('abort', abort);
      this.inFlight.push(exchange);
    });

  stream = async (request, sink) => {
    const { body, ...head } = await this.send(request);
    sink.head?.(head);
    sink.write(body);
    return head;
  };

  close() {}
}

const ARMOR = '-----BEGIN PGP MESSAGE-----\n';

export const encrypted = (text) => Buffer.from(ARMOR + text);
export const decrypted = (bytes) => Buffer.from(bytes).toString().slice(ARMOR.length);

const NO_LAYERS = { innerLayers: 0, innerFault: null };

/** RSA would make a run take seconds, and has no bearing on the order of things. */
export const plainCipher = {
  encryptReply: async (text) => encrypted(text).toString(),
  openText: async (ciphertext) => ({ text: decrypted(ciphertext), textAsReceived: null, ...NO_LAYERS }),
  async openFile({ ciphertextPath, sealedPath }) {
    const content = decrypted(readFileSync(ciphertextPath));
    writeFileSync(sealedPath, content);
    return { fileName: content, size: content.length, innerSize: null, innerKey: null, ...NO_LAYERS };
  },
};
