// Holds an upload until it can be encrypted. Plaintext never reaches the disk: what outgrows memory is written under
// a key that exists only in this object.
import { createCipheriv, createDecipheriv, randomBytes, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appendFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { limits } from '../../../engine/limits.ts';

export class Spool {
  size = 0;
  readonly #path: string;
  readonly #key = randomBytes(32);
  readonly #iv = randomBytes(16);
  readonly #cipher = createCipheriv('aes-256-ctr', this.#key, this.#iv);
  readonly #held: Uint8Array[] = [];

  constructor(directory: string) {
    this.#path = join(directory, `${randomUUID()}.spool`);
  }

  get onDisk(): boolean {
    return this.size >= limits.demoUploadInMemoryBytes;
  }

  async write(chunk: Uint8Array): Promise<void> {
    this.size += chunk.length;
    this.#held.push(chunk);
    if (!this.onDisk) return;
    await appendFile(this.#path, this.#cipher.update(Buffer.concat(this.#held.splice(0))), { mode: 0o600 });
  }

  async *read(): AsyncGenerator<Uint8Array> {
    if (!this.onDisk) return yield* this.#held;
    const decipher = createDecipheriv('aes-256-ctr', this.#key, this.#iv);
    for await (const chunk of createReadStream(this.#path)) yield decipher.update(chunk);
  }

  discard(): Promise<void> {
    return rm(this.#path, { force: true });
  }
}
