// What the benchmark's sources write: words with a natural language's skew, in messages of very uneven length.
const VOCABULARY = 20_000;
const SYLLABLES = [
  'ka',
  'ter',
  'in',
  'po',
  'sul',
  'dre',
  'mo',
  'an',
  'vi',
  'go',
  'list',
  'u',
  'ben',
  'ra',
  'tho',
  'es',
  'cy',
  'wal',
  'fu',
  'j',
];
const OTHER_SCRIPTS = ['合同是在招标之前签的', 'لدي مستندات عن العقد', 'Кошторис змінили', 'reçu, déjà vérifié'];

/** In about every second text, and in one of each 4,000. */
export const COMMON_WORD = 'contract';
export const RARE_WORD = 'marzipan';

/** Also its passphrase. */
export const USERNAME = 'bench';

function word(rank: number): string {
  const syllable = SYLLABLES[rank % SYLLABLES.length] as string;
  return rank < SYLLABLES.length ? syllable : syllable + word(Math.floor(rank / SYLLABLES.length));
}

/** The same for the same `n`. */
export function textNumber(n: number): string {
  let state = Math.imul(n + 1, 0x9e3779b1);
  const random = (): number => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return (state >>> 0) / 2 ** 32;
  };
  const words = Array.from({ length: 5 + Math.floor(250 * random() ** 3) }, () =>
    word(Math.floor(VOCABULARY ** random())),
  );
  const insert = (extra: string): unknown => words.splice(Math.floor(random() * words.length), 0, extra);
  if (random() < 0.5) insert(COMMON_WORD);
  if (n % 4000 === 1000) insert(RARE_WORD);
  if (random() < 0.1) insert(OTHER_SCRIPTS[n % OTHER_SCRIPTS.length] as string);
  return `Note ${n}: ${words.join(' ')}.`;
}
