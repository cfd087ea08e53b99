import { TipdeskError } from '../errors.ts';

const unpacksTooFar = (maxBytes: number): TipdeskError =>
  new TipdeskError(
    'too-large',
    `It unpacks to more than ${maxBytes / 2 ** 20} MiB and was refused. If you trust it, raise maxUnpackedMiB.`,
  );

/** The same stream, which fails as soon as it is longer than `maxBytes`. */
export async function* capped(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
  refusal: (maxBytes: number) => Error = unpacksTooFar,
): AsyncIterable<Uint8Array> {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw refusal(maxBytes);
    yield chunk;
  }
}
