// Search compares folded text by substring, so it needs no word boundaries and works for Chinese as it does for English.

/** Letters that Unicode does not decompose, and Arabic letters that writers use for one another. */
const EQUIVALENTS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ł: 'l',
  ı: 'i',
  ς: 'σ',
  '’': "'",
  ٱ: 'ا',
  ى: 'ي',
  ی: 'ي',
  ة: 'ه',
  ک: 'ك',
};
const EQUIVALENT = new RegExp(`[${Object.keys(EQUIVALENTS).join('')}]`, 'g');
/** Accents, Hebrew and Arabic vowel marks, the Arabic stretching stroke, and invisible formatting. */
const IGNORED = /(?=\p{Mn})[\p{sc=Inherited}\p{sc=Hebrew}\p{sc=Arabic}]|\u0640|\p{Cf}/gu;
const NOT_ASCII = /[\u0080-\uffff]/;

/** Text without case, accents or vowel marks. */
export function foldText(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(IGNORED, '')
    .replace(EQUIVALENT, (letter) => EQUIVALENTS[letter] ?? letter);
}

/** Where a range of `foldText(text)` lies in `text` itself. */
export function unfoldRange(text: string, start: number, end: number): [number, number] {
  if (!NOT_ASCII.test(text)) return [start, end];
  let [from, index, folded] = [0, 0, 0];
  for (const character of text) {
    const width = character < '\u0080' ? 1 : foldText(character).length;
    if (folded >= end && width > 0) break;
    if (folded <= start) from = index;
    folded += width;
    index += character.length;
  }
  return [from, index];
}
