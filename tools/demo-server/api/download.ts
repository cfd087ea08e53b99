// Downloads, with ranges and conditions as a production server's Apache treats them.
import { type Ciphertext, sha256Of, sizeOf } from '../model/ciphertext.ts';
import type { Item } from '../model/instance.ts';
import { type ApiRequest, type ApiResponse, type BodyPart, htmlFailure } from './exchange.ts';

const TYPE = 'application/pgp-encrypted';
/** A younger file's date is too weak a validator for If-Range. */
const STRONG_DATE_MS = 60_000;

/** The end is exclusive. */
type Span = readonly [start: number, end: number];

/** The spans that overlap the file. Null if the header cannot be parsed, and is so ignored. */
function parseRange(header: string, size: number): Span[] | null {
  if (!/^bytes=/i.test(header)) return null;
  const spans: Span[] = [];
  for (const spec of header.slice('bytes='.length).split(',')) {
    const [, first = '', last = ''] = /^(\d*)-(\d*)$/.exec(spec.trim()) ?? [];
    if ((!first && !last) || (last && Number(first) > Number(last))) return null;
    if (first) spans.push([Number(first), last ? Math.min(size, Number(last) + 1) : size]);
    else spans.push([Math.max(0, size - Number(last)), size]);
  }
  return spans.filter(([start, end]) => start < end);
}

const slice = (content: Ciphertext, [start, end]: Span): BodyPart =>
  'path' in content ? { path: content.path, start, end } : content.subarray(start, end);

export function download(item: Item, { headers: asked }: ApiRequest, now: number): ApiResponse {
  const { content } = item;
  const size = sizeOf(content);
  const sha256 = sha256Of(content);
  // Each submission resets the date of the source's earlier ones.
  const modified = item.kind === 'reply' ? item.storedAt : (item.source.lastUpdated ?? item.storedAt);
  const lastModified = new Date(modified).toUTCString();
  const headers = {
    'accept-ranges': 'bytes',
    'content-disposition': `attachment; filename=${item.filename}`,
    etag: `sha256:${sha256}`,
    'last-modified': lastModified,
  };
  if (!asked['if-none-match'] && Date.parse(asked['if-modified-since'] ?? '') >= Date.parse(lastModified)) {
    return { status: 304, headers, body: '' };
  }

  // The ETag has no quotes, so it never matches a condition.
  const condition = asked['if-range'];
  const holds = condition === undefined || (condition === lastModified && now - modified >= STRONG_DATE_MS);
  const spans = holds ? parseRange(asked.range ?? '', size) : null;
  if (!spans) return { status: 200, headers: { ...headers, 'content-type': TYPE }, body: slice(content, [0, size]) };

  const [only, ...others] = spans;
  if (!only) return htmlFailure(416);
  const describe = ([start, end]: Span): string => `bytes ${start}-${end - 1}/${size}`;
  if (others.length === 0) {
    const partial = { ...headers, 'content-type': TYPE, 'content-range': describe(only) };
    return { status: 206, headers: partial, body: slice(content, only) };
  }
  const boundary = sha256.slice(0, 16);
  const parts = spans.flatMap((span) => [
    `\r\n--${boundary}\r\nContent-type: ${TYPE}\r\nContent-range: ${describe(span)}\r\n\r\n`,
    slice(content, span),
  ]);
  return {
    status: 206,
    headers: { ...headers, 'content-type': `multipart/byteranges; boundary=${boundary}` },
    body: [...parts, `\r\n--${boundary}--\r\n`],
  };
}
