import { expect, test } from 'vitest';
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
