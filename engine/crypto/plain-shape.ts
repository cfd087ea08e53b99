// Decrypts what SecureDrop itself writes, at OpenSSL's speed: one literal packet under AES, in an integrity-protected
// packet of version 1 (RFC 9580, sections 4.2.1, 5.9 and 5.13.1). Anything else is left to OpenPGP.js.
import { createDecipheriv, createHash, type Decipher, timingSafeEqual } from 'node:crypto';
import type { SessionKey } from 'openpgp';
import { corrupt } from './keys.ts';

const [PROTECTED, LITERAL] = [0xd2, 0xcb];
/** A random block and two bytes of it again. They are not compared, since that would give a sender an oracle. */
const PREFIX_BYTES = 18;
/** The last packet inside: its two bytes of header, and the SHA-1 of all up to there. */
const CHECK_HEADER = Buffer.of(0xd3, 0x14);
const HASH_BYTES = 20;

class ByteReader {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #held: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  async atEnd(): Promise<boolean> {
    while (this.#held.length === 0) {
      const next = await this.#chunks.next();
      if (next.done) return true;
      this.#held = next.value;
    }
    return false;
  }

  /** At least one byte. */
  async upTo(most: number): Promise<Uint8Array> {
    if (this.#held.length === 0 && (await this.atEnd())) throw corrupt();
    const taken = this.#held.subarray(0, most);
    this.#held = this.#held.subarray(taken.length);
    return taken;
  }

  async exactly(count: number): Promise<Buffer> {
    const bytes = Buffer.alloc(count);
    for (let filled = 0; filled < count; ) {
      const part = await this.upTo(count - filled);
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  async byte(): Promise<number> {
    return (await this.upTo(1))[0] as number;
  }

  async *rest(): AsyncIterable<Uint8Array> {
    while (!(await this.atEnd())) yield await this.upTo(Number.POSITIVE_INFINITY);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}

/** The body of the packet that comes next, whose length may come in parts. */
async function* bodyOf(reader: ByteReader, tag: number): AsyncIterable<Uint8Array> {
  if ((await reader.byte()) !== tag) throw corrupt();
  for (let partial = true; partial; ) {
    let left = await reader.byte();
    partial = left >= 224 && left < 255;
    if (partial) left = 2 ** (left & 0x1f);
    else if (left === 255) left = (await reader.exactly(4)).readUInt32BE();
    else if (left >= 192) left = ((left - 192) << 8) + (await reader.byte()) + 192;
    while (left > 0) {
      const part = await reader.upTo(left);
      left -= part.length;
      yield part;
    }
  }
}

const decipherFor = ({ data }: SessionKey): Decipher =>
  createDecipheriv(`aes-${data.length * 8}-cfb`, data, Buffer.alloc(16));

/** `packet` is the start of what follows the session keys. */
export function isPlainShape(packet: Buffer, key: SessionKey): boolean {
  const [tag, length = 0] = packet;
  const start = length === 255 ? 6 : length >= 192 && length < 224 ? 3 : 2;
  if (tag !== PROTECTED || packet[start] !== 1 || !key.algorithm.startsWith('aes')) return false;
  return decipherFor(key).update(packet.subarray(start + 1, start + PREFIX_BYTES + 2))[PREFIX_BYTES] === LITERAL;
}

/** The plaintext is unauthenticated until the iteration has ended without an error. */
export async function* decryptPlainShape(
  message: AsyncIterable<Uint8Array>,
  sessionKeysBytes: number,
  key: SessionKey,
): AsyncIterable<Uint8Array> {
  const outer = new ByteReader(message);
  const hash = createHash('sha1');
  let stated = Buffer.alloc(0);
  /** All but the stated hash, which is known to be that only when nothing follows it. */
  async function* hashed(): AsyncIterable<Uint8Array> {
    const body = new ByteReader(bodyOf(outer, PROTECTED));
    await body.byte();
    const decipher = decipherFor(key);
    for await (const chunk of body.rest()) {
      const plain = decipher.update(chunk);
      const [before, last] = plain.length >= HASH_BYTES ? [stated, plain] : [null, Buffer.concat([stated, plain])];
      stated = last.subarray(-HASH_BYTES);
      for (const part of [before, last.subarray(0, -HASH_BYTES)]) {
        if (!part) continue;
        hash.update(part);
        yield part;
      }
    }
  }
  try {
    await outer.exactly(sessionKeysBytes);
    const inner = new ByteReader(hashed());
    await inner.exactly(PREFIX_BYTES);
    const literal = new ByteReader(bodyOf(inner, LITERAL));
    // Its format, its name and its date.
    await literal.byte();
    await literal.exactly((await literal.byte()) + 4);
    yield* literal.rest();
    const ended =
      CHECK_HEADER.equals(await inner.exactly(CHECK_HEADER.length)) && (await inner.atEnd()) && (await outer.atEnd());
    if (!ended || !timingSafeEqual(hash.digest(), stated)) throw corrupt();
  } finally {
    await outer.close();
  }
}
