import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readConfig } from '../../../engine/profile/layers.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { tempDir } from '../../support/temp.ts';

const text = JSON.stringify({ version: 1, server: 'http://127.0.0.1:1', keys: ['/clé.asc'] });

function read(content, encoding) {
  const paths = profilePaths(tempDir());
  writeFileSync(paths.config, content, encoding);
  return readConfig(paths);
}

test.each(['utf8', 'utf16le'])('a configuration in %s with a byte order mark is read', (encoding) => {
  expect(read(`\ufeff${text}`, encoding).keys).toEqual(['/clé.asc']);
});

test('a configuration in a legacy code page is refused rather than misread', () => {
  expect(() => read(text, 'latin1')).toThrow(/Save it as UTF-8/);
});
