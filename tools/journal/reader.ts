// Reads an exported journal, whatever e-mail or an editor did to its encoding. It keeps every event before the first
// line that it cannot trust and none after, so what it returns is always a true beginning of the journal.
import { createReadStream } from 'node:fs';
import { constants, createGunzip } from 'node:zlib';
import * as z from 'zod';
import { FORMAT, FORMAT_VERSION } from '../../engine/diagnostics/format.ts';
import { systemCode, TipdeskError } from '../../engine/errors.ts';
import { limits } from '../../engine/limits.ts';
import { decodeText } from '../../engine/profile/decode-text.ts';
import { VERSION } from '../../engine/version.ts';
import { catalogue, type Entry, type EventType } from '../../events/index.ts';
import { upgradeEvent } from '../../migrations/events/index.ts';
import { BadLine, entryOf, jsonIn, numberedIn } from './lines.ts';

export interface Damage {
  readonly line: number;
  readonly message: string;
}

export interface JournalFile {
  readonly entries: readonly Entry[];
  readonly redacted: boolean;
  readonly damage: Damage | null;
}

interface Bytes {
  readonly bytes: Buffer;
  /** Why there are no more, if they do not end by themselves. */
  readonly cut: string | null;
}

const TOO_LARGE = `lies past the ${limits.journalFileBytes / 2 ** 20} MiB that are read of a journal`;

async function readBytes(path: string): Promise<Bytes> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > limits.journalFileBytes) break;
    }
  } catch (error) {
    const code = systemCode(error);
    const why = { ENOENT: 'does not exist', EISDIR: 'is a folder' }[code] ?? `cannot be read (${code})`;
    throw new TipdeskError('not-found', `${path} ${why}. Name a file that "tipdesk journal export" wrote.`);
  }
  const bytes = Buffer.concat(chunks, Math.min(size, limits.journalFileBytes));
  return { bytes, cut: size > bytes.length ? TOO_LARGE : null };
}

/** Keeps what came out before a fault. */
function gunzip(packed: Bytes): Promise<Bytes> {
  return new Promise((resolve) => {
    const stream = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH });
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (cut: string | null): void => {
      stream.destroy();
      resolve({ bytes: Buffer.concat(chunks, Math.min(size, limits.journalFileBytes)), cut });
    };
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > limits.journalFileBytes) finish(TOO_LARGE);
    });
    stream.on('error', () => finish('is where the gzip data turns out damaged')).on('end', () => finish(packed.cut));
    stream.end(packed.bytes);
  });
}

/** Blank, a comment, or the fence around something pasted into a ticket. */
const SAYS_NOTHING = /^($|#|\/\/|```)/;

/** The other lines, numbered as an editor would. */
function* linesOf(text: string): Generator<[number, string], undefined> {
  const ending = /[\r\n]/g;
  for (let start = 0, number = 1; start < text.length; number++) {
    ending.lastIndex = start;
    const end = ending.test(text) ? ending.lastIndex - 1 : text.length;
    const line = text.slice(start, end).trim();
    if (!SAYS_NOTHING.test(line)) yield [number, line];
    start = end + (text.startsWith('\r\n', end) ? 2 : 1);
  }
}

const anyHeader = z.object({ json: z.looseObject({ format: z.literal(FORMAT), version: z.int().positive() }) });
const ourHeader = z.object({
  tipdesk: z.string().regex(/^[\w.+-]{1,40}$/),
  redacted: z.boolean(),
  events: z.int().nonnegative(),
  types: z.record(z.string(), z.int()),
});
type Header = z.infer<typeof ourHeader>;

const UPGRADE = `This is Tipdesk ${VERSION}: upgrade it to read`;

function headerIn([number, line]: [number, string], path: string): Header {
  let fault = 'is not the header of one';
  try {
    const { json } = anyHeader.safeParse(jsonIn(line)).data ?? {};
    if (json && json.version > FORMAT_VERSION) {
      const message = `${path} was written by a newer version of Tipdesk, in format ${json.version}. ${UPGRADE} it.`;
      throw new TipdeskError('newer-version', message);
    }
    const header = ourHeader.safeParse(json).data;
    if (header) return header;
  } catch (error) {
    if (!(error instanceof BadLine)) throw error;
    fault = error.message;
  }
  throw new TipdeskError('corrupt', `${path} is not an exported Tipdesk journal: line ${number} ${fault}.`);
}

function nextEntry(line: string, header: Header, before: readonly Entry[]): Entry {
  const { n, event } = numberedIn(line);
  const [theirs, ours] = [header.types[event.type], catalogue[event.type as EventType]?.version ?? 0];
  if (typeof theirs === 'number' && theirs > ours)
    throw new BadLine(`holds an event from a newer version. ${UPGRADE} on`);
  if (before.length === header.events) throw new BadLine('follows the last event');
  if (n !== before.length + 1) throw new BadLine('is out of turn: a line is missing, repeated or moved');
  const entry = entryOf(upgradeEvent(event, theirs ?? ours));
  if (entry.position <= (before.at(-1)?.position ?? 0)) throw new BadLine('goes back to an earlier position');
  return entry;
}

export async function readJournalFile(path: string): Promise<JournalFile> {
  const stored = await readBytes(path);
  const { bytes, cut } = stored.bytes[0] === 0x1f && stored.bytes[1] === 0x8b ? await gunzip(stored) : stored;
  const lines = linesOf(decodeText(bytes));
  const first = lines.next().value;
  if (!first) throw new TipdeskError('corrupt', `${path} holds no journal: line 1 ${cut ?? 'is empty'}.`);
  const header = headerIn(first, path);
  const entries: Entry[] = [];
  const upTo = (line: number, fault: string): JournalFile => {
    const newer = header.tipdesk.localeCompare(VERSION, 'en', { numeric: true }) > 0;
    const writer = newer ? ` A newer version of Tipdesk, ${header.tipdesk}, wrote the file.` : '';
    const message = `Line ${line} ${fault}.${writer} The first ${entries.length} of ${header.events} events were read.`;
    return { entries, redacted: header.redacted, damage: { line, message } };
  };
  let [last] = first;
  for (const [number, line] of lines) {
    try {
      entries.push(nextEntry(line, header, entries));
      last = number;
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      return upTo(number, cut && lines.next().done ? cut : error.message);
    }
  }
  if (cut || entries.length < header.events) return upTo(last + 1, cut ?? 'is missing: the file is cut off');
  return { entries, redacted: header.redacted, damage: null };
}
