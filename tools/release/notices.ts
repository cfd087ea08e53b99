// A bundle loses the licence files of the libraries in it, and their terms ask that those travel with the code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';

type Manifest = { name: string; version: string; license?: string; author?: string | { name: string } };

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|copyright|third-?party)/i;

function noticeOf(folder: string): string {
  const { name, version, license, author }: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => entry.name)
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} is bundled, but states no licence. Find its terms, or do without it.`);
    const by = typeof author === 'object' ? author.name : author;
    texts.push(`This package has no licence file. Its manifest says ${license}${by ? `, by ${by}` : ''}.`);
  }
  return [`==== ${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
}

/** The name, version and licence text of each package that has a file in one of these builds. */
export function notices(builds: readonly Metafile[]): string {
  const inputs = builds.flatMap(({ outputs }) => Object.values(outputs).flatMap((each) => Object.keys(each.inputs)));
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const heading = "Tipdesk's bundles contain code from these packages, each under its own terms.";
  return `${[heading, ...[...folders].sort().map(noticeOf)].join('\n\n')}\n`;
}
