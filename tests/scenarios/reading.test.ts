import { join } from 'node:path';
import { expect, test } from 'vitest';
import { conversation } from '../../projections/views/conversation.ts';
import { journalists } from '../../projections/views/journalists.ts';
import { sources } from '../../projections/views/sources.ts';
import { startDemo } from '../support/demo.ts';
import { filesUnder } from '../support/temp.ts';

test('S3: files that a colleague deletes leave the screen and the disk', async () => {
  const demo = await startDemo();
  const [a, b] = [demo.source(), demo.source()];
  await demo.message(a, 'stays');
  const file = await demo.file(a, 'a.txt', 'one');
  await demo.file(b, 'b.txt', 'two');
  const app = await demo.engine();
  await app.sync({ files: true });
  const stored = () => filesUnder(join(app.profile, 'files'));
  expect(stored()).toHaveLength(2);
  demo.instance.deleteItem(file);
  demo.instance.markDeleted(b);
  await app.sync();
  expect(app.view(sources)).toMatchObject([{ uuid: a.uuid }]);
  expect(app.view(conversation, { source: a.uuid })).toMatchObject([{ text: 'stays' }]);
  await expect.poll(stored).toEqual([]);
});

test('S15: replies follow a renamed account and outlive a deleted one', async () => {
  const demo = await startDemo();
  const source = demo.source();
  await demo.message(source, 'hello');
  await demo.reply(source, 'first', demo.journalist);
  await demo.reply(source, 'second');
  const app = await demo.engine();
  await app.sync();
  demo.journalist.lastName = 'Bhaer';
  demo.instance.deleteAccount(demo.colleague);
  await app.sync();
  expect(app.view(conversation, { source: source.uuid }).slice(1)).toMatchObject([
    { authorName: 'Jo Bhaer' },
    { text: 'second', authorName: null },
  ]);
  expect(JSON.stringify(app.view(journalists))).not.toContain('Lane');
});

test('S19: whatever name a gzip header holds, the file gets a safe one', async () => {
  const demo = await startDemo();
  const source = demo.source();
  for (const name of ['memo.pdf', '', '   ', '../x.txt', '/absolute/x.txt', 'a\nb'])
    await demo.file(source, name, 'content');
  const app = await demo.engine();
  await app.sync({ files: true });
  const names = app.view(conversation, { source: source.uuid }).map(({ fileName }) => fileName);
  expect(names).toEqual(['memo.pdf', ...Array(5).fill(expect.stringMatching(/^[^\s./][^/\n]*$/))]);
});
