import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { expect, test } from 'vitest';
import { differences, entriesOf, strays } from '../../../tools/release/tarball.ts';

async function tarball(files, headers = {}) {
  const archive = pack();
  for (const [name, content] of Object.entries(files)) {
    archive.entry({ name: `package/${name}`, mtime: new Date(0), ...headers[name] }, content);
  }
  archive.finalize();
  return gzipSync(await buffer(archive));
}

test('each file that differs between two builds is named, with how it differs', async () => {
  const alike = { same: 'a', private: 'a', late: 'a' };
  const first = await tarball({ ...alike, 'dist/changed.js': 'a', gone: 'a' });
  const second = await tarball(
    { ...alike, 'dist/changed.js': 'b', new: 'a' },
    { private: { mode: 0o600 }, late: { mtime: new Date(5000) } },
  );
  expect(await differences(first, second)).toEqual([
    'dist/changed.js: differs in content',
    'gone: only in the first build',
    'late: differs in mtime',
    'new: only in the second build',
    'private: differs in mode',
  ]);
});

test('only tarballs that are the same to the byte have no difference', async () => {
  const first = await tarball({ a: '1', b: '2' });
  expect(await differences(first, await tarball({ a: '1', b: '2' }))).toEqual([]);
  expect(await differences(first, await tarball({ b: '2', a: '1' }))).toEqual([expect.stringContaining('order')]);
});

test("development files and the builder's folders are found in a tarball", async () => {
  const files = {
    'dist/good.js': '// node_modules/zod/index.js',
    'dist/linked.js': '// ../../checkout/node_modules/zod/index.js',
    'dist/absolute.js': 'require("/checkout/node_modules/zod")',
    'dist/tools/bench.js': '',
    'tests/a.test.ts': '',
  };
  const found = strays(await entriesOf(await tarball(files)), ['/checkout']);
  expect(found.map((line) => line.split(':')[0])).toEqual(Object.keys(files).slice(1));
});
