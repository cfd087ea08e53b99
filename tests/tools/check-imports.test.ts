import { expect, test } from 'vitest';
import { readImports, violations } from '../../tools/check-imports.ts';

test.each([
  ['events/a.ts', './engine/b.ts'],
  ['projections/a.ts', 'node:fs'],
  ['engine/a.ts', './frontends/cli/b.ts'],
  ['frontends/web/a.ts', './engine/journal/journal.ts'],
])('%s may not import %s', (file, target) => {
  expect(violations(new Map([[file, [target]]]))).toEqual([`${file} may not import ${target}`]);
});

test('a cycle is named', () => {
  const graph = new Map(Object.entries({ 'engine/a.ts': ['./engine/b.ts'], 'engine/b.ts': ['./engine/a.ts'] }));
  expect(violations(graph)).toEqual(['import cycle: engine/a.ts → engine/b.ts → engine/a.ts']);
});

test("imports are read as paths from the project's root", () => {
  expect(readImports('.').get('engine/journal/journal.ts')).toContain('./events/index.ts');
});
