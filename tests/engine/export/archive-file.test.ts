import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportPreview } from '../../../projections/views/export-preview.ts';
import { startDemo } from '../../support/demo.ts';
import { exportDesk, MEMO, TRANSCRIPT, unpacked } from '../../support/export.ts';
import { encrypted } from '../../support/pgp.ts';
import { filesUnder, tempDir } from '../../support/temp.ts';

test('S24: all 150 items are in the transcript, both memos can be matched to it, and item 141 is announced', async () => {
  const demo = await startDemo();
  const source = demo.source('quiet heron');
  const items = [];
  for (let counter = 1; counter <= 150; counter++) {
    const isFile = [2, 140, 141].includes(counter);
    items[counter] = await (isFile
      ? demo.file(source, 'memo.txt', `memo ${counter}`)
      : demo.message(source, `text ${counter}`));
  }
  const app = await demo.engine();
  await app.sync();
  await app.commands.download({ items: [items[2].uuid, items[140].uuid] });
  await app.sync();
  const [selection, path] = [{ sources: [source.uuid] }, join(tempDir(), 'all.sd-export')];
  expect(app.view(exportPreview, selection).leftOut).toMatchObject([{ counter: 141, reason: 'not downloaded' }]);
  await app.commands.exportToFile({ selection, path });

  const { [TRANSCRIPT]: text, ...rest } = unpacked(readFileSync(path));
  const second = 'export_data/quiet heron/140-quiet heron-doc/memo.txt';
  expect(rest).toEqual({ 'metadata.json': '{"device":"disk"}', [MEMO]: 'memo 2', [second]: 'memo 140' });
  expect(text.match(/(?<=^\[)\d+/gm).map(Number)).toEqual(Array.from({ length: 150 }, (_, i) => i + 1));
  expect(text.match(/(?<=^Exported as: ).*/gm)).toEqual([MEMO, second]);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('long, foreign and empty files arrive, and one that was encrypted twice is opened', async () => {
  const { demo, app, source, exportToFile, selection } = await exportDesk();
  const long = `${'报'.repeat(83)}.txt`;
  await demo.file(source, long, '');
  await demo.file(source, 'a:b.txt.gpg', await encrypted('inner'));
  await app.sync({ files: true });
  const path = join(tempDir(), 'new', 'a.sd-export');
  await exportToFile({ selection, path });
  expect(unpacked(readFileSync(path))).toMatchObject({
    [`export_data/quiet heron/3-quiet heron-doc/${long}`]: '',
    'export_data/quiet heron/4-quiet heron-doc/a_b.txt': 'inner',
  });
});

test('a file that is there, or appears meanwhile, is kept', async () => {
  const { exportToFile, selection } = await exportDesk();
  const path = join(tempDir(), 'a.sd-export');
  const rivals = await Promise.all([exportToFile({ selection, path }), exportToFile({ selection, path })]);
  expect(rivals.map(({ state }) => state).sort()).toEqual(['done', 'failed']);
  writeFileSync(path, 'mine');
  expect((await exportToFile({ selection, path })).message).toContain('exists already');
  expect(readFileSync(path, 'utf8')).toBe('mine');
});

test('a damaged stored file fails the export, and nothing stays', async () => {
  const { app, exportToFile, selection } = await exportDesk({ memo: randomBytes(600_000) });
  truncateSync(
    filesUnder(app.profile).find((path) => path.endsWith('.sealed')),
    400_000,
  );
  const folder = tempDir();
  expect((await exportToFile({ selection, path: join(folder, 'a.sd-export') })).message).toContain('Download it again');
  expect(readdirSync(folder)).toEqual([]);
});
