// Msgpack for journal rows and socket frames, in which every text comes back as it went in.
import { addExtension, Packr } from 'msgpackr';

const BOM = '\ufeff';
const BOM_BYTES = Buffer.from(BOM);

/** A text that starts with a byte order mark. As a plain string, msgpackr's JavaScript decoder would drop the mark. */
class MarkedText {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

addExtension({
  Class: MarkedText,
  // Part of the journal's format.
  type: 1,
  pack: ({ text }: MarkedText) => Buffer.from(text),
  unpack: (bytes: Uint8Array) => Buffer.from(bytes).toString(),
});

const packr = new Packr({ useRecords: false });

function withMarkedTexts(value: unknown): unknown {
  if (typeof value === 'string') return value.startsWith(BOM) ? new MarkedText(value) : value;
  if (Array.isArray(value)) return value.map(withMarkedTexts);
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withMarkedTexts(each)]));
}

export function pack(value: unknown): Buffer {
  const bytes = packr.pack(value);
  return bytes.includes(BOM_BYTES) ? packr.pack(withMarkedTexts(value)) : bytes;
}

export const unpack = (bytes: Uint8Array): unknown => packr.unpack(bytes);
