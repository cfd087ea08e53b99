// A conversation as plain text. Every line that a person wrote starts with "> ", and every name stays within its line,
// so nothing that a source or a server chose can pass for a heading.
import * as z from 'zod';
import { defineView, type Read } from '../define.ts';
import { type ConversationItem, itemsOf } from './conversation.ts';
import { type ExportedFile, previewOf, whyAbsent } from './export-preview.ts';
import { sourceRow } from './sources.ts';

export const QUOTE = '> ';

/** Splits at everything that some program takes for a line's end. A control character could erase a quote mark. */
export const linesOf = (text: string): string[] =>
  text
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the separators
    .split(/\r\n|[\n\v\f\r\x1c-\x1e\x85\u2028\u2029]/)
    .map((line) => line.replace(/[^\P{Cc}\t]/gu, (mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`));

const oneLine = (name: string): string => name.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]+/gu, ' ');

function timeIn(timeZone: string, time: string): string {
  const digits = { month: '2-digit', day: '2-digit', hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
  const format = new Intl.DateTimeFormat('en', { year: 'numeric', ...digits, timeZone, timeZoneName: 'longOffset' });
  const part = Object.fromEntries(format.formatToParts(new Date(time)).map(({ type, value }) => [type, value]));
  return `${part.year}-${part.month}-${part.day} ${part.hour}:${part.minute} ${part.timeZoneName?.replace('GMT', 'UTC')}`;
}

function isTimeZone(zone: string): boolean {
  try {
    return timeIn(zone, '2000-01-01T00:00Z') !== '';
  } catch {
    return false;
  }
}

function headingOf({ kind, counter, state, authorName }: ConversationItem): string {
  if (kind !== 'reply') return `[${counter}] ${kind === 'file' ? 'File' : 'Message'} from the source`;
  const author = oneLine(authorName ?? 'a deleted account');
  if (counter !== null) return `[${counter}] Reply from ${author}`;
  return `[Draft, ${state === 'send-failed' ? 'failed to send' : 'not sent yet'}] Reply from ${author}`;
}

function bodyOf({ text, fileName, size, state, innerProblem }: ConversationItem, path: string | undefined): string[] {
  const notes = innerProblem ? [`(${innerProblem})`] : [];
  if (text !== null) return [...linesOf(text).map((line) => QUOTE + line), ...notes];
  if (fileName === null) return [`(Left out: ${whyAbsent(state)}.)`];
  const place = path ? `Exported as: ${path}` : '(The file is not included.)';
  return [`Name: ${oneLine(fileName)}`, `Size: ${size} bytes`, place, ...notes];
}

/** `files` are those that go with it. Null for a source that is gone. */
export function transcriptOf(
  read: Read,
  source: string,
  timeZone: string,
  files: readonly ExportedFile[],
): string | null {
  const row = sourceRow(read, source);
  if (!row) return null;
  const paths = new Map(files.map(({ item, path }) => [item, path]));
  const header = [
    `Conversation with ${oneLine(row.designation)}`,
    `Last activity: ${row.lastUpdated ? timeIn(timeZone, row.lastUpdated) : 'unknown'}`,
    'Oldest first. Each line of a message or reply starts with ">".',
  ];
  const items = itemsOf(read, source).map((item) => [headingOf(item), ...bodyOf(item, paths.get(item.uuid))]);
  const blocks = [header, ...(items.length > 0 ? items : [['(The conversation is empty.)']])];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

export const transcript = defineView({
  name: 'transcript',
  about: 'One conversation as the text that is exported with its files, or null once it is gone',
  params: z.strictObject({
    source: z.string(),
    timeZone: z.string().refine(isTimeZone, 'must be a time zone, such as Europe/Paris').default('UTC'),
  }),
  select(read, { source, timeZone }): string | null {
    const [exported] = previewOf(read, { sources: [source], transcript: true, files: true }).sources;
    return transcriptOf(read, source, timeZone, exported?.files ?? []);
  },
});
