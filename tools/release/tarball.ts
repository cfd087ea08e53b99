// Reads tarballs, and says how two differ.
import { gunzipSync } from 'node:zlib';
import { extract, type Headers } from 'tar-stream';

export type Entries = ReadonlyMap<string, { readonly header: Headers; readonly content: Buffer }>;

/** By path within the package. */
export async function entriesOf(tarball: Buffer): Promise<Entries> {
  const entries = new Map<string, { header: Headers; content: Buffer }>();
  const reader = extract();
  reader.end(gunzipSync(tarball));
  for await (const entry of reader) {
    const pieces: Buffer[] = [];
    for await (const piece of entry) pieces.push(piece);
    entries.set(entry.header.name.replace(/^package\//, ''), { header: entry.header, content: Buffer.concat(pieces) });
  }
  return entries;
}

/** A line for each file that differs. Empty only if the tarballs are the same to the byte. */
export async function differences(first: Buffer, second: Buffer): Promise<string[]> {
  if (first.equals(second)) return [];
  const [left, right] = await Promise.all([entriesOf(first), entriesOf(second)]);
  const lines = [...new Set([...left.keys(), ...right.keys()])].sort().flatMap((name) => {
    const [a, b] = [left.get(name), right.get(name)];
    if (!a || !b) return `${name}: only in the ${a ? 'first' : 'second'} build`;
    const fields = (['mode', 'mtime', 'uid', 'gid'] as const).filter(
      (field) => Number(a.header[field]) !== Number(b.header[field]),
    );
    const aspects = [...(a.content.equals(b.content) ? [] : ['content']), ...fields];
    return aspects.length > 0 ? `${name}: differs in ${aspects.join(', ')}` : [];
  });
  return lines.length > 0 ? lines : ['The files are the same, but their order or the compression differs'];
}

/** A line for each file that is only for development, or that gives away one of the builder's folders. */
export function strays(entries: Entries, folders: readonly string[]): string[] {
  return [...entries].flatMap(([name, { content }]) => {
    if (/^(dist\/)?(tests|tools)\//.test(name)) return `${name}: is only for development`;
    const leaks = /^\s*\/\/ \.\.\/.*node_modules\//m.test(content.toString());
    return leaks || folders.some((folder) => content.includes(`${folder}/node_modules`))
      ? `${name}: names a folder outside the package`
      : [];
  });
}
