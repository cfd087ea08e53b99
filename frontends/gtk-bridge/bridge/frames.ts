// `Content-Length` framing. The libraries for it buffer whatever length a header claims and stop at a bad header;
// here a bad or oversized frame is reported and skipped, and the next one is read as usual.
export const MAX_FRAME_BYTES = 8 * 2 ** 20;
const MAX_HEADER_BYTES = 8192;
const LENGTH_HEADER = /content-length:/i;

export type Frame = { readonly body: Buffer } | { readonly fault: string };

export function frameOf(json: string): string {
  return `Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`;
}

export class FrameReader {
  #buffer: Buffer = Buffer.alloc(0);
  /** The body being waited for, and how much of it is still to be thrown away if it is too large. */
  #length: number | null = null;
  #skip = 0;
  /** After a bad header, everything up to the next Content-Length is dropped. */
  #lost = false;

  *read(chunk: Buffer): Iterable<Frame> {
    const skipped = Math.min(this.#skip, chunk.length);
    this.#skip -= skipped;
    this.#buffer = Buffer.concat([this.#buffer, chunk.subarray(skipped)]);
    for (;;) {
      if (this.#length === null) {
        const fault = this.#readHeader();
        if (fault) yield { fault };
        else if (this.#length === null) return;
      } else if (this.#buffer.length < this.#length) return;
      else {
        const body = this.#take(this.#length);
        this.#length = null;
        yield { body };
      }
    }
  }

  #take(bytes: number): Buffer {
    const taken = this.#buffer.subarray(0, bytes);
    this.#buffer = this.#buffer.subarray(taken.length);
    return taken;
  }

  /** Sets the length once a whole header is there, or says what is wrong with it. */
  #readHeader(): string | null {
    if (this.#lost) {
      const start = this.#buffer.toString('latin1').search(LENGTH_HEADER);
      this.#lost = start < 0;
      this.#take(this.#lost ? Math.max(0, this.#buffer.length - LENGTH_HEADER.source.length) : start);
      if (this.#lost) return null;
    }
    const start = this.#buffer.toString('latin1', 0, MAX_HEADER_BYTES);
    const lines = /^[\r\n]*((?:[\w-]+:[^\r\n]*\r?\n)*)(\r?\n)?/.exec(start) as RegExpExecArray;
    const [whole, fields = '', blank] = lines;
    const rest = start.slice(whole.length);
    const unfinished = !blank && start.length < MAX_HEADER_BYTES && /^([\w-]+(:[^\r\n]*)?)?\r?$/.test(rest);
    if (unfinished) return null;

    const length = Number(/^content-length:[ \t]*(\d{1,15})[ \t]*\r?$/im.exec(fields)?.[1]);
    this.#take(Math.max(1, whole.length));
    if (!blank || Number.isNaN(length)) {
      this.#lost = true;
      return 'A frame must start with a Content-Length header and a blank line.';
    }
    if (length <= MAX_FRAME_BYTES) {
      this.#length = length;
      return null;
    }
    this.#skip = length - this.#take(length).length;
    return `A frame of ${length} bytes is too large, and was skipped. The limit is ${MAX_FRAME_BYTES}.`;
  }
}
