import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { notices } from '../../../tools/release/notices.ts';
import { tempDir } from '../../support/temp.ts';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const lock = JSON.parse(readFileSync('package-lock.json', 'utf8'));

test('dependencies, Node and npm are pinned to exact versions', () => {
  const { node, npm } = manifest.volta;
  const pins = Object.entries({ ...manifest.dependencies, ...manifest.devDependencies, node, npm });
  expect(pins.filter(([, version]) => !/^\d+\.\d+\.\d+(-[\w.]+)?$/.test(version))).toEqual([]);
});

test('the lock file holds a hash for each package, and no registry', () => {
  const packages = Object.entries(lock.packages).filter(([path]) => path);
  expect(packages.filter(([, { resolved, integrity }]) => resolved || !integrity).map(([path]) => path)).toEqual([]);
});

test('each package that users must install has its reason on the packaging page', () => {
  const [, table] = /^## Dependencies\n([^#]*)/m.exec(readFileSync('docs/packaging.md', 'utf8'));
  const listed = [...table.matchAll(/^\| ([^|]+)/gm)].flatMap(([, cell]) => cell.match(/(?<=`)[^`, ]+(?=`)/g) ?? []);
  expect(listed.sort()).toEqual(Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).sort());
});

test('the notices cover what is bundled for Node and for the page, and nothing that only builds it', () => {
  const text = readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8');
  for (const name of ['msgpackr', 'react', '@radix-ui/react-dialog']) {
    expect(text).toContain(`==== ${name} ${manifest.devDependencies[name]} `);
  }
  expect(text).toContain(readFileSync('node_modules/react/LICENSE', 'utf8').trim());
  expect(text).not.toContain('==== esbuild');
});

test('a bundled package that states no licence stops the build', () => {
  const folder = join(tempDir(), 'node_modules/unclear');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{"name":"unclear","version":"1.0.0"}');
  const build = { outputs: { 'a.js': { inputs: { [join(folder, 'index.js')]: {} } } } };
  expect(() => notices([build])).toThrow('unclear is bundled, but states no licence');
});
