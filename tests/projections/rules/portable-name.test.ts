import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distinctNames, portableName } from '../../../projections/rules/portable-name.ts';

test('any names become distinct ones that FAT and exFAT accept', () => {
  const awkward = fc.constantFrom(...'"*/:<>?\\|. \0\nAa', '..', 'CON', 'com1', '.txt', '字'.repeat(90));
  const name = fc.array(fc.oneof({ weight: 5, arbitrary: awkward }, fc.string({ unit: 'binary' })), { maxLength: 4 });
  fc.assert(
    fc.property(fc.array(name), (parts) => {
      const distinct = distinctNames();
      const names = [...parts, ...parts.map((each) => each.map((part) => part.toUpperCase()))].map((each) =>
        distinct(portableName(each.join(''))),
      );
      for (const each of names) {
        expect(each).not.toMatch(/^$|["*/:<>?\\|\p{Cc}]|^\.|[. ]$|^(con|com1) *(\.|$)/iu);
        expect(Buffer.byteLength(each)).toBeLessThanOrEqual(255);
      }
      expect(new Set(names.map((each) => each.toUpperCase())).size).toBe(names.length);
    }),
  );
});

test.each([
  ['Q3: who?.pdf', 'Q3_ who_.pdf'],
  ['nul.txt', '_nul.txt'],
  ['notes. .', 'notes'],
  ['..', '_'],
  ['报告.docx', '报告.docx'],
])('%s is exported as %s', (given, name) => expect(portableName(given)).toBe(name));
