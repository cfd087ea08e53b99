import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { limits } from '../../engine/limits.ts';
import { configSchema } from '../../engine/profile/config.ts';

const page = readFileSync('docs/security.md', 'utf8');

const UNITS = [
  [/(Bytes|BYTES)/, { MiB: 2 ** 20, KiB: 1024, bytes: 1 }],
  [/(Ms|_MS)$/, { h: 3_600_000, min: 60_000, s: 1000, ms: 1 }],
];

function shown(name, value) {
  const units = UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? { '': 1 };
  const [unit, size] = Object.entries(units).find(([, size]) => value % size === 0) ?? ['', 1];
  return `${(value / size).toLocaleString('en')} ${unit}`.trim();
}

function constantIn(file, name) {
  const [, expression] = new RegExp(`const ${name} = (.+);`).exec(readFileSync(file, 'utf8')) ?? [];
  if (!expression) throw new Error(`${file} has no constant ${name}.`);
  return runInNewContext(expression);
}

/** Rewrites the rows of the table that starts with `heading`. A row is a name, then the cells after its value. */
const withRows = (text, heading, rewrite) =>
  text.replace(new RegExp(`(?<=^\\| ${heading} \\|.*\\n.*\\n)(\\|.*\\n)+`, 'm'), (table) => {
    const rows = [...table.matchAll(/^\| `(\w+)` \|[^|]*\|(.*)\|$/gm)].map(([, name, rest]) => [name, rest.trim()]);
    return rewrite(rows)
      .map(([name, value, rest]) => `| \`${name}\` | ${shown(name, value)} | ${rest} |\n`)
      .join('');
  });

test('the security page gives every limit, with the value that the code has', async () => {
  const defaults = configSchema.parse({ version: configSchema.shape.version.value });
  const everyNumberOf = (values) => (rows) =>
    Object.entries(values)
      .filter(([name, value]) => typeof value === 'number' && name !== 'version')
      .map(([name, value]) => [name, value, new Map(rows).get(name) ?? '']);
  const constants = (rows) => rows.map(([name, rest]) => [name, constantIn(/`(\S+)`$/.exec(rest)[1], name), rest]);

  const tables = { Setting: everyNumberOf(defaults), Limit: everyNumberOf(limits), Constant: constants };
  const current = Object.entries(tables).reduce((text, [heading, rewrite]) => withRows(text, heading, rewrite), page);
  await expect(current).toMatchFileSnapshot('../../docs/security.md');
});

test('the security page says what each limit bounds', () => {
  expect(
    Object.keys(limits).filter((name) => !new RegExp(`^\\| \`${name}\` \\|[^|]+\\| \\S.* \\|$`, 'm').test(page)),
  ).toEqual([]);
});
