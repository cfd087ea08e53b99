import fc from 'fast-check';
import { expect, test } from 'vitest';
import { safeFileName } from '../../../projections/rules/file-name.ts';

test('any name becomes one visible path component', () => {
  const awkward = fc.constantFrom('/', '\\', '..', '-', ' ', '\0', '\n', '\u202e', '\u200b', '字'.repeat(90));
  const names = fc.array(fc.oneof(awkward, fc.string({ unit: 'binary' }))).map((parts) => parts.join(''));
  fc.assert(
    fc.property(names, (given) => {
      const name = safeFileName(given, 1);
      expect(name).toMatch(/^[^\s.\p{Cf}-]/u);
      expect(name).not.toMatch(/[/\\\p{Cc}\p{Cs}\p{Bidi_Control}]/u);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['../../notes.txt', 'notes.txt'],
  ['\u200b', 'file-7'],
  [null, 'file-7'],
  [`${'a'.repeat(300)}.pdf`, `${'a'.repeat(251)}.pdf`],
])('a name keeps what is safe of it (%#)', (given, name) => {
  expect(safeFileName(given, 7)).toBe(name);
});
