// What a proxy process wrote, and what that means. Only its ending tells a body from an envelope.
import * as z from 'zod';
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Answer, Head, Sink } from './transport.ts';

const headers = z
  .record(z.string(), z.string())
  .transform((all) => Object.fromEntries(Object.entries(all).map(([name, value]) => [name.toLowerCase(), value])));
const envelope = z.object({ status: z.int().min(100).max(999), headers, body: z.string() });
const trailer = z.object({ headers });
const complaint = z.object({ error: z.string() });

function parse<Shape extends z.ZodType>(shape: Shape, text: Buffer | string): z.output<Shape> | undefined {
  try {
    return shape.parse(JSON.parse(text.toString()));
  } catch {
    return undefined;
  }
}

/** qrexec, or a wrapper around the proxy, may add lines of its own. */
const findLine = <Shape extends z.ZodType>(shape: Shape, stderr: string): z.output<Shape> | undefined =>
  stderr
    .split('\n')
    .map((line) => parse(shape, line))
    .findLast(Boolean);

export const isComplaint = (stderr: string): boolean => findLine(complaint, stderr) !== undefined;

export function envelopeOf(stdout: Buffer): Answer {
  const found = parse(envelope, stdout);
  if (found) return { ...found, body: Buffer.from(found.body) };
  throw new TipdeskError('bad-answer', 'The proxy sent something that is not an answer. Check the proxy settings.');
}

/** A streamed success has no status, so its headers have to tell. */
function streamedHead(stderr: string): Head | undefined {
  const found = findLine(trailer, stderr)?.headers;
  return found && { status: 'location' in found ? 302 : 'content-range' in found ? 206 : 200, headers: found };
}

const OPENINGS = ['{"status":', '{"headers":', '{"body":'];

function mayBeEnvelope(start: Buffer): boolean {
  const text = start.toString('latin1', 0, 16);
  return OPENINGS.some((opening) => opening.startsWith(text) || text.startsWith(opening));
}

/**
 * Passes a streamed request's stdout to a sink. Output that opens like an envelope is held back until the ending says
 * what it was, so that a kill does not leave an error's text in the middle of a file.
 */
export class StreamedOutput {
  readonly #sink: Sink;
  /** The output's beginning, as much as an envelope may take. */
  readonly #kept: Buffer[] = [];
  #bytes = 0;
  #holding = true;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  write(chunk: Buffer): void {
    const keeping = this.#bytes <= limits.answerBytes;
    this.#bytes += chunk.length;
    if (keeping) this.#kept.push(chunk);
    if (!this.#holding) this.#sink.write(chunk);
    else if (this.#bytes > limits.answerBytes || !mayBeEnvelope(Buffer.concat(this.#kept))) this.#release();
  }

  /** For a process that exited with 0. */
  end(stderr: string): Head {
    const head = streamedHead(stderr);
    if (head && this.#holding) this.#release();
    if (head) return head;
    const { status, headers } = envelopeOf(Buffer.concat(this.#kept));
    if (status >= 300) return { status, headers };
    throw new TipdeskError('bad-answer', 'The proxy sent a download as text, which damages it. Check its version.');
  }

  #release(): void {
    this.#holding = false;
    for (const chunk of this.#kept) this.#sink.write(chunk);
  }
}
