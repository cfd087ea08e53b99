import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { conversation } from '../../projections/views/conversation.ts';
import { readAsSource, startDemo } from '../support/demo.ts';

test('the engine reads what was submitted, and its reply reaches the source', async () => {
  const demo = await startDemo();
  const source = demo.source('quiet heron');
  await demo.message(source, 'one\r\ntwo');
  await demo.file(source, 'small.txt', 'text');
  await demo.file(source, 'large.bin', [randomBytes(300_000), randomBytes(300_000)]);
  await demo.reply(source, 'Thank you');
  const first = await demo.engine();
  await first.sync({ files: true });

  const app = await first.reopen();
  const items = app.view(conversation, { source: source.uuid });
  expect(items.map((item) => item.text ?? item.fileName)).toEqual([
    'one\r\ntwo',
    'small.txt',
    'large.bin',
    'Thank you',
  ]);
  await app.commands.reply({ source: source.uuid, text: 'More, please' });
  await app.sync();
  expect(await readAsSource([...source.items].at(-1))).toBe('More, please');
});
