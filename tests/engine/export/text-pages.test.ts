import { expect, test } from 'vitest';
import { pagesOf } from '../../../engine/export/text-pages.ts';

const linesOf = (text) => pagesOf(text).flatMap((page) => page.split('\n').slice(2));

test('a quoted paragraph breaks between words, and each of its lines is quoted', () => {
  const words = Array.from({ length: 900 }, (_, i) => `word${i}`);
  const lines = linesOf(`> ${words.join(' ')}`);
  expect(pagesOf(`> ${words.join(' ')}`)).toHaveLength(2);
  for (const line of lines) expect(line).toMatch(/^\u200e> .{1,78}$/);
  expect(lines.flatMap((line) => line.slice(3).split(' '))).toEqual(words);
});

test.each(['x'.repeat(600), '这是一个很长的句子，'.repeat(30), '👩‍👩‍👧'.repeat(60)])(
  'text without spaces wraps and stays whole (%#)',
  (text) => {
    const lines = linesOf(`> ${text}`).map((line) => line.slice(3));
    expect(lines.length).toBeGreaterThan(1);
    expect(lines.join('')).toBe(text);
    for (const line of lines) expect(line).not.toMatch(/^[，\u200d]|\u200d$/);
  },
);
