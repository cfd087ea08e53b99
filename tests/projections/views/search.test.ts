import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trigramFilter, trigramTest } from '../../../projections/rules/trigrams.ts';
import { given, itemErased, message, sourceListed } from '../../../projections/testing/index.ts';
import { search } from '../../../projections/views/search.ts';

test.each([
  ['CAFE', 'Le café noir', 'café'],
  ['café', 'Le cafe\u0301 noir', 'cafe\u0301'],
  ['strasse', 'Große Straße 1', 'Straße'],
  ['istanbul', 'İİ İSTANBUL', 'İSTANBUL'],
  ['οδος', 'Η ΟΔΌΣ μας', 'ΟΔΌΣ'],
  ['文件', '这是机密文件。', '文件'],
  ['محمد', 'قال مُحَمَّد ذلك', 'مُحَمَّد'],
  ['file', `${'😀'.repeat(40)}\nthe ﬁle`, 'ﬁle'],
])('searching for %s marks the words as they were written', (text, written, marked) => {
  const hits = given(sourceListed('s'), message('s', 'i', written)).view(search, { text });

  expect(hits.map(({ snippet, match }) => snippet.slice(...match))).toEqual([marked]);
});

test('what is erased is no longer found', () => {
  const story = given(sourceListed('s'), message('s', 'i', 'the ledger'));
  expect(story.view(search, { text: 'ledger the' })).toHaveLength(1);
  expect(story.and(itemErased('s', 'i', 1)).view(search, { text: 'ledger' })).toEqual([]);
});

test('the trigram filter never rules out words that are there, and rules out most that are not', () => {
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: 'binary' }), { minLength: 1 }),
      fc.nat(),
      fc.nat(12),
      (texts, start, length) => {
        const words = texts.map((text) => text.substr(start % (text.length + 1), length));
        expect(trigramTest(words)(trigramFilter(texts))).toBe(true);
      },
    ),
  );
  expect(trigramTest(['marzipan'])(trigramFilter(['the harbour contract']))).toBe(false);
});
