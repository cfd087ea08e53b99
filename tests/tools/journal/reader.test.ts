import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { limits } from '../../../engine/limits.ts';
import { message, sourceListed } from '../../../projections/testing/builders.ts';
import { asEntries } from '../../../projections/testing/given.ts';
import { readJournalFile } from '../../../tools/journal/reader.ts';
import { exported, newPath } from '../../support/journals.ts';

const entries = asEntries([
  sourceListed('s', { lastUpdated: 0.25 }),
  message('s', 'i', 'Zoë 🦊\r\n\u2028\u009b[[[[[[[[[["\\'),
]);
let text = '';
beforeEach(async () => {
  ({ text } = await exported(entries, { unredacted: true }));
});

function read(content) {
  const path = newPath();
  writeFileSync(path, content);
  return readJournalFile(path);
}

const withLine = (number, change) =>
  text
    .split('\n')
    .map((line, i) => (i + 1 === number ? change(line) : line))
    .join('\n');
const withMeta = (meta) => (line) => JSON.stringify({ ...JSON.parse(line), meta });
const utf16 = (content) => Buffer.from(content, 'utf16le');

function lower(name, value) {
  const usual = limits[name];
  limits[name] = value;
  onTestFinished(() => {
    limits[name] = usual;
  });
}

test.each(
  Object.entries({
    'a BOM': () => `\ufeff${text}`,
    CRLF: () => text.replaceAll('\n', '\r\n'),
    'CR alone': () => text.replaceAll('\n', '\r'),
    'blank lines and indents': () => `\n \n${text.replaceAll('\n', ' \n\n\t')}`,
    'a comment and a code fence': () => `# From the ticket\n\`\`\`json\n${text}\`\`\`\n`,
    'no last newline': () => text.trimEnd(),
    'UTF-16': () => utf16(`\ufeff${text}`),
    'big-endian UTF-16 and no BOM': () => utf16(text).swap16(),
    gzip: () => gzipSync(text),
    'all at once': () => gzipSync(utf16(`\ufeff\r\n${text.replaceAll('\n', '\r\n\r\n')}`)),
  }),
)('a file with %s reads the same', async (_, changed) => {
  expect(await read(changed())).toEqual({ entries, redacted: false, damage: null });
});

test('a file cut anywhere keeps its whole lines and names the next', async () => {
  const ends = [...text.matchAll(/\n/g)].map(({ index }) => index).slice(0, -1);
  for (const [i, end] of ends.entries()) {
    for (const length of [end, end + 1, end + 2, end + 60]) {
      const { entries: kept, damage } = await read(text.slice(0, length));
      expect([kept, damage.line]).toEqual([entries.slice(0, i), i + 2]);
    }
  }
});

test('cut or damaged gzip keeps what came out', async () => {
  const stored = gzipSync(text, { level: 0 });

  expect(await read(stored.subarray(0, -40))).toMatchObject({ entries: entries.slice(0, 2), damage: { line: 4 } });
  await expect(read(Buffer.from([0x1f, 0x8b, 1, 2, 3, 4, 5, 6, 7, 8, 9]))).rejects.toThrow('gzip data');
});

test.each([
  ['garbage', () => '\u001b]0;garbage', 'not JSON'],
  ['an unknown type', (line) => line.replace('ItemListed', 'constructor'), 'unknown type'],
  ['a wrong value', (line) => line.replace('"counter":1', '"counter":"1"'), 'wrong "counter"'],
  ['a missing field', (line) => line.replace('"seenBy":[],', ''), 'wrong "seenBy"'],
  ['an extra field', (line) => line.replace('"read"', '"x":1,"read"'), 'unknown field'],
  ['a bad date', (line) => line.replace('1970-01', 'never'), 'wrong "at"'],
  ['an earlier position', (line) => line.replace('"position":2', '"position":1'), 'earlier position'],
  ['the next number', (line) => line.replace('"n":2', '"n":3'), 'a line is missing'],
  ['deep nesting', () => '['.repeat(100_000), 'nests deeper'],
  ['a regular expression', withMeta({ values: { 'event.item': ['regexp'] }, v: 1 }), 'not an event'],
  ['a class', withMeta({ values: { 'event.item': [['class', 'Function']] }, v: 1 }), 'not an event'],
  ['a path to a prototype', withMeta({ values: { 'event.__proto__.polluted': ['Date'] }, v: 1 }), 'not an event'],
  ['shared references', withMeta({ referentialEqualities: { event: ['__proto__.polluted'] }, v: 1 }), 'not an event'],
])('reading stops at a line with %s', async (_, change, why) => {
  expect(await read(withLine(3, change))).toMatchObject({
    entries: entries.slice(0, 1),
    damage: { line: 3, message: expect.stringContaining(why) },
  });
  expect({}.polluted).toBeUndefined();
});

test('a field named __proto__ reaches no event', async () => {
  const file = await read(withLine(3, (line) => line.replace('"read"', '"__proto__":{"polluted":1},"read"')));

  expect(file.entries.filter((entry) => entry.polluted || Object.hasOwn(entry, '__proto__'))).toEqual([]);
});

test('a newer format, or a newer event, says so', async () => {
  await expect(read(text.replace('"version":1', '"version":2'))).rejects.toThrow('newer version');
  for (const newer of [text.replace('"ItemListed":1', '"ItemListed":2'), text.replaceAll('ItemListed', 'Novel')]) {
    expect((await read(newer)).damage).toMatchObject({ line: 3, message: expect.stringContaining('newer version') });
  }
});

test('the limits on size hold after gunzip too', async () => {
  lower('journalFileBytes', Buffer.byteLength(text) - 20);
  for (const content of [text, gzipSync(text + ' '.repeat(100_000))]) {
    expect((await read(content)).damage).toMatchObject({ line: 4, message: expect.stringContaining('lies past') });
  }
  lower('journalLineChars', 200);
  expect((await read(text)).damage.message).toContain('longer than 200');
});

test('what is not a journal is refused by name', async () => {
  await expect(read('')).rejects.toThrow('holds no journal');
  await expect(read('{"json":{}}')).rejects.toThrow('not an exported Tipdesk journal: line 1');
  await expect(readJournalFile(newPath())).rejects.toThrow('does not exist');
});
