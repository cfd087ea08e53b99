// A Bloom filter of every three characters in a row, which rules a text out of a search without reading it.
const MIN_BITS = 256;
/** With at least this many bits a character, a word of eight letters wrongly passes far less than once in a hundred. */
const BITS_A_CHARACTER = 2;

function eachHash(text: string, use: (hash: number) => void): void {
  for (let i = 2, first = text.charCodeAt(0), second = text.charCodeAt(1); i < text.length; i++) {
    const third = text.charCodeAt(i);
    use((Math.imul(first, 0x9e3779b1) ^ Math.imul(second, 0x85ebca6b) ^ Math.imul(third, 0xc2b2ae35)) >>> 7);
    first = second;
    second = third;
  }
}

export function trigramFilter(texts: readonly string[]): Uint8Array {
  const characters = texts.reduce((sum, text) => sum + text.length, 0);
  const bits = 2 ** Math.ceil(Math.log2(Math.max(MIN_BITS, BITS_A_CHARACTER * characters)));
  const filter = new Uint8Array(bits / 8);
  const set = (hash: number): void => {
    const byte = (hash >>> 3) & (filter.length - 1);
    filter[byte] = (filter[byte] as number) | (1 << (hash & 7));
  };
  for (const text of texts) eachHash(text, set);
  return filter;
}

/** Tests filters for these words. False means that one of the words is certainly not there. */
export function trigramTest(words: readonly string[]): (filter: Uint8Array) => boolean {
  const hashes: number[] = [];
  for (const word of words) eachHash(word, (hash) => hashes.push(hash));
  return (filter) => hashes.every((hash) => (filter[(hash >>> 3) & (filter.length - 1)] as number) & (1 << (hash & 7)));
}
