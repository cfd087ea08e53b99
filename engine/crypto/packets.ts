// Just enough of OpenPGP's framing (RFC 9580, sections 4.2 and 5.1) to tell whom a message is for.
import { ReadableStream, TextDecoderStream } from 'node:stream/web';
import { unarmor } from 'openpgp';
import { peek } from '../files/peek.ts';
import { limits } from '../limits.ts';
import { corrupt } from './keys.ts';

const PUBLIC_KEY_SESSION = 1;
/** A session key under a passphrase, and a marker. */
const SKIPPED_TAGS = [3, 10];
/** Encrypted data with an integrity check: the standard's, and GnuPG's own. */
const PROTECTED_TAGS = [18, 20];
const ARMOR_START = /^\s*-----BEGIN PGP MESSAGE-----\s*\n(?:[\w-]+:.*\s*\n)*\s*([A-Za-z0-9+/]{24})/;

export const ANY_RECIPIENT = '0000000000000000';

/** Every binary packet starts with its top bit set. So does a BOM, but as a packet it would mean nothing. */
export const isBinary = ([first = 0]: Uint8Array): boolean => first >= 0x80 && first !== 0xef;

interface Packet {
  readonly tag: number;
  /** Offsets of its body. `end` is infinite if the header does not tell. */
  readonly start: number;
  readonly end: number;
}

function packetAt(bytes: Buffer, at: number): Packet | null {
  const [first = 0, second = 0, third = 0] = bytes.subarray(at, at + 3);
  if (first < 0x80 || at + 6 > bytes.length) return null;
  const isNew = first >= 0xc0;
  const tag = isNew ? first & 0x3f : (first >> 2) & 0x0f;
  const packet = (header: number, length: number): Packet => ({ tag, start: at + header, end: at + header + length });
  if (!isNew) {
    const width = 2 ** (first & 3);
    return width === 8 ? packet(1, Infinity) : packet(1 + width, bytes.readUIntBE(at + 1, width));
  }
  if (second < 192) return packet(2, second);
  if (second < 224) return packet(3, ((second - 192) << 8) + third + 192);
  return second === 255 ? packet(6, bytes.readUInt32BE(at + 2)) : packet(2, Infinity);
}

/** The session keys of version 3 that a binary message starts with, each with its first number, and where they end. */
export function leadingSessionKeys(head: Buffer): { wrapped: [keyId: string, number: Buffer][]; end: number } {
  const wrapped: [string, Buffer][] = [];
  for (let at = 0; ; ) {
    const packet = packetAt(head, at);
    if (packet?.tag !== PUBLIC_KEY_SESSION || packet.end > head.length || head[packet.start] !== 3)
      return { wrapped, end: at };
    // After the version: 8 bytes of key id, the algorithm, and the number's length in bits.
    wrapped.push([
      head.toString('hex', packet.start + 1, packet.start + 9),
      head.subarray(packet.start + 12, packet.end),
    ]);
    at = packet.end;
  }
}

/** Whether content starts, binary or armored, with a session key that is encrypted to a public key. */
export function startsEncrypted(content: Uint8Array): boolean {
  const head = Buffer.from(content.subarray(0, limits.armorHeaderBytes));
  const bytes = isBinary(head) ? head : Buffer.from(ARMOR_START.exec(head.toString())?.[1] ?? '', 'base64');
  const packet = packetAt(bytes, 0);
  if (packet?.tag !== PUBLIC_KEY_SESSION || packet.end > limits.sessionKeysBytes) return false;
  return bytes[packet.start] === 3 || bytes[packet.start] === 6;
}

async function* inBinary(message: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const [head, chunks] = await peek(message, 1);
  if (isBinary(head)) return yield* chunks;
  try {
    // OpenPGP.js takes a stream here too, though its types do not say so.
    const text = ReadableStream.from(chunks).pipeThrough(new TextDecoderStream()) as unknown as string;
    yield* (await unarmor(text)).data as unknown as ReadableStream<Uint8Array>;
  } catch {
    throw corrupt();
  }
}

/**
 * The message in binary, with only the session keys for the key ids that are `wanted`, and those ids. Any under a
 * passphrase are left out. Fails unless data with an integrity check follows them.
 */
export async function narrowedTo(
  wanted: (keyId: string) => boolean,
  message: AsyncIterable<Uint8Array>,
): Promise<{ recipients: string[]; chunks: AsyncIterable<Uint8Array>; close(): Promise<unknown> }> {
  const [head, whole] = await peek(inBinary(message), limits.sessionKeysBytes);
  const rest = whole[Symbol.asyncIterator]();
  await rest.next();
  const close = async (): Promise<unknown> => rest.return?.();

  const sessionKeys: [string, Buffer][] = [];
  let at = 0;
  let packet = packetAt(head, at);
  while (packet && (packet.tag === PUBLIC_KEY_SESSION || SKIPPED_TAGS.includes(packet.tag))) {
    const { tag, start, end } = packet;
    const keyId = head[start] === 3 ? head.toString('hex', start + 1, start + 9) : ANY_RECIPIENT;
    if (tag === PUBLIC_KEY_SESSION) sessionKeys.push([keyId, head.subarray(at, end)]);
    at = end;
    packet = packetAt(head, at);
  }
  if (sessionKeys.length === 0 || !PROTECTED_TAGS.includes(packet?.tag ?? 0)) {
    await close();
    throw corrupt();
  }
  const kept = sessionKeys.filter(([keyId]) => wanted(keyId));
  async function* chunks(): AsyncIterable<Uint8Array> {
    yield Buffer.concat([...kept.map(([, bytes]) => bytes), head.subarray(at)]);
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { recipients: kept.map(([keyId]) => keyId), chunks: chunks(), close };
}
