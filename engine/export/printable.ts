// Turns a document into a file that CUPS prints correctly. CUPS's own text filter neither shapes Arabic nor finds
// fonts for Chinese and emoji, so text is drawn by Pango.
import { isUtf8 } from 'node:buffer';
import { writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { limits } from '../limits.ts';
import type { Document } from './destination.ts';
import { run } from './program.ts';
import { Refusal } from './statuses.ts';
import { pagesOf } from './text-pages.ts';

/** By their first bytes, in Latin-1: a name is the source's to choose. */
const PDF_OR_IMAGE = /^(%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*)/;
const MEDIA_OR_ARCHIVE = /^(ID3|OggS|fLaC|RIFF....(WAVE|AVI )|....ftyp|.E\xdf\xa3|Rar!|7z\xbc\xaf|AT&TFORM)/s;

/** A4 in points. A page that comes out larger is scaled down when it is printed, so nothing is ever cut off. */
const PAGE = ['--dpi=72', '--margin=40', '--width=515', '--height=762', '--font=Monospace 10'];
const LAYOUT = ['--no-display', '--backend=cairo', '--hinting=none', '--wrap=word-char', '--indent=-12'];

async function kindOf({ path, size, read }: Document): Promise<'ready' | 'text'> {
  let start = '';
  for await (const bytes of read()) {
    start = Buffer.from(bytes.subarray(0, 16)).toString('latin1');
    break;
  }
  if (PDF_OR_IMAGE.test(start)) return 'ready';
  const whole = size <= limits.printedTextBytes ? await buffer(read()) : null;
  if (whole && isUtf8(whole) && !whole.includes(0)) return 'text';
  if (MEDIA_OR_ARCHIVE.test(start) || /\.zip$/i.test(path)) throw new Refusal('ERROR_UNPRINTABLE_TYPE');
  throw new Refusal(
    'ERROR_MIMETYPE_UNSUPPORTED',
    `Only PDF, PNG, JPEG, GIF, TIFF and up to ${limits.printedTextBytes / 2 ** 20} MiB of UTF-8 text can be printed ` +
      'here. Nothing was printed. Export the file instead.',
  );
}

/** Writes it to `path`, and uses other names that start with that. */
export async function makePrintable(document: Document, path: string, signal: AbortSignal): Promise<void> {
  if ((await kindOf(document)) === 'ready') return writeFile(path, document.read(), { mode: 0o600 });
  const convert = async (program: string, from: string, args: string[]): Promise<void> => {
    if (!(await run(program, args, { from, signal })).ok) throw new Refusal('ERROR_PRINT');
  };
  const pages: string[] = [];
  for (const page of pagesOf((await buffer(document.read())).toString())) {
    const pdf = `${path}-${pages.length}.pdf`;
    await writeFile(`${path}.txt`, page, { mode: 0o600 });
    await convert('pango-view', 'pango1.0-tools', [...PAGE, ...LAYOUT, `--output=${pdf}`, `${path}.txt`]);
    pages.push(pdf);
  }
  await convert('pdfunite', 'poppler-utils', [...pages, path]);
}
