const FIXED_HEADER_BYTES = 10;
const HAS_EXTRA = 4;
const HAS_NAME = 8;

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** The FNAME field of a gzip header (RFC 1952), or null. Node's zlib skips it without telling. */
export function gzipName(head: Buffer): string | null {
  const flags = head[3] ?? 0;
  if (!(flags & HAS_NAME) || head.length < FIXED_HEADER_BYTES + 2) return null;
  const start = FIXED_HEADER_BYTES + (flags & HAS_EXTRA ? 2 + head.readUInt16LE(FIXED_HEADER_BYTES) : 0);
  const end = head.indexOf(0, start);
  if (end < 0) return null;
  const name = head.subarray(start, end);
  // The format says Latin-1, but most tools write UTF-8.
  const utf8 = name.toString('utf8');
  return utf8.includes('\ufffd') ? name.toString('latin1') : utf8;
}
