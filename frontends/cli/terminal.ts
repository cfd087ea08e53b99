// All output passes through here, so nothing that a source or a server wrote can drive the terminal.

/** Control characters but for tab and newline, and the characters that reorder or break a line. */
const UNSAFE = /[^\P{Cc}\t\n]|[\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

const spellOut = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const safe = (text: string): string => text.replaceAll('\r\n', '\n').replace(UNSAFE, spellOut);

/** For a name or preview that must stay within its line. */
export const oneLine = (text: string): string => text.replace(/\s*[\r\n\t]\s*/g, ' ');

/** A result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${safe(text)}\n`);
}

/** The escapes that `print` adds are JSON's own, so the value reads back exactly. */
export const printJson = (value: unknown, compact = false): void => print(JSON.stringify(value, null, compact ? 0 : 2));

let progressShown = false;

/** Progress or an error, on standard error. */
export function note(text: string): void {
  process.stderr.write(`${progressShown ? '\r\x1b[K' : ''}${safe(text)}\n`);
  progressShown = false;
}

/** On a terminal each of these replaces the last. */
export function progress(text: string): void {
  if (!process.stderr.isTTY) note(text);
  else {
    process.stderr.write(`\r\x1b[K${safe(text).slice(0, (process.stderr.columns || 80) - 1)}`);
    progressShown = true;
  }
}
