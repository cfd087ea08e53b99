// Breaks text into lines and pages for printing. It is done here and not by Pango so that every printed line of a
// quotation has its quote mark: otherwise a long line could wrap into something that passes for a heading.
import { linesOf, QUOTE } from '../../projections/views/transcript.ts';

const COLUMNS = 80;
const LINES_PER_PAGE = 52;

const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Extended_Pictographic}\p{RI}\u3000-\u303f\uff00-\uff60]/u;
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;
/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** A run without spaces is taken in parts, since segmenting takes time by the square of its length. */
const RUNS = /[^ ]{1,1000} *| +/gu;

const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });
const words = new Intl.Segmenter('en', { granularity: 'word' });
const graphemesOf = (text: string): string[] => Array.from(graphemes.segment(text), ({ segment }) => segment);

const widthOf = (text: string): number =>
  /^[ -~]*$/.test(text) ? text.length : graphemesOf(text).reduce((sum, each) => sum + (WIDE.test(each) ? 2 : 1), 0);

/** Punctuation stays with the word before it. */
function wordsOf(run: string): string[] {
  if (!UNSPACED.test(run)) return [run];
  const found: string[] = [];
  for (const { segment, isWordLike } of words.segment(run))
    found.push((isWordLike ? '' : (found.pop() ?? '')) + segment);
  return found;
}

function wrap(paragraph: string): string[] {
  const quoted = paragraph.startsWith(QUOTE);
  const text = paragraph.slice(quoted ? QUOTE.length : 0).replaceAll('\t', '    ');
  const room = COLUMNS - QUOTE.length;
  const pieces = (text.match(RUNS) ?? []).flatMap(wordsOf);
  const lines: string[] = [];
  let [line, used] = ['', 0];
  for (const piece of pieces.flatMap((word) => (widthOf(word.trimEnd()) > room ? graphemesOf(word) : [word]))) {
    if (used > 0 && used + widthOf(piece.trimEnd()) > room) {
      lines.push(line);
      [line, used] = ['', 0];
    }
    line += piece;
    used += widthOf(piece);
  }
  // Each line keeps its paragraph's direction, whatever it starts with.
  const direction = RIGHT_TO_LEFT.test(text) ? '\u200f' : '\u200e';
  return [...lines, line].map((each, index) => direction + (quoted ? QUOTE : index > 0 ? '  ' : '') + each.trimEnd());
}

export function pagesOf(text: string): string[] {
  const lines = linesOf(text.trimEnd()).flatMap(wrap);
  const count = Math.ceil(lines.length / LINES_PER_PAGE);
  return Array.from({ length: count }, (_, page) => {
    const own = lines.slice(page * LINES_PER_PAGE, (page + 1) * LINES_PER_PAGE);
    return [`Page ${page + 1} of ${count}`.padStart(COLUMNS), '', ...own].join('\n');
  });
}
