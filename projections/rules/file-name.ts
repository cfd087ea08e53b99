const MAX_NAME_BYTES = 255;
const MAX_EXTENSION_CHARS = 16;

const byteLength = (text: string): number => new TextEncoder().encode(text).length;

/** Shortens a name to `maxBytes` of UTF-8, with `suffix` before its extension, which it keeps. */
export function fitName(name: string, suffix = '', maxBytes: number = MAX_NAME_BYTES): string {
  const dot = name.lastIndexOf('.');
  const split = dot > 0 && name.length - dot <= MAX_EXTENSION_CHARS ? dot : name.length;
  const ending = suffix + name.slice(split);
  const room = new Uint8Array(Math.max(0, maxBytes - byteLength(ending)));
  return name.slice(0, new TextEncoder().encodeInto(name.slice(0, split), room).read) + ending;
}

/**
 * The name from a gzip header is the source's to choose. This makes it one visible path component:
 * no folders, no control or direction characters, no leading dot, hyphen or invisible character, never empty.
 */
export function safeFileName(given: string | null, counter: number): string {
  const name = (given?.split(/[/\\]/).findLast((part) => part.trim() !== '') ?? '')
    .replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, '_')
    .replace(/^[\s.\p{Cf}-]+/u, '')
    .trimEnd();
  return name === '' ? `file-${counter}` : fitName(name);
}
