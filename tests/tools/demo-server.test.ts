import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { conversation } from '../../projections/views/conversation.ts';
import { totpCode } from '../../tools/demo-server/model/accounts.ts';
import { Instance } from '../../tools/demo-server/model/instance.ts';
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

test('a code is good for one period each way, and a token in use is renewed five times', () => {
  let now = 1_800_000_000_000;
  const { accounts } = new Instance({ now: () => now });
  const account = accounts.add({ username: 'desk' });
  const signIn = (offsetMs) => accounts.signIn('desk', account.passphrase, totpCode(account, now + offsetMs));
  expect([-60_000, -30_000, 30_000, 60_000].map((offset) => signIn(offset) !== null)).toEqual([
    false,
    true,
    true,
    false,
  ]);

  const start = now;
  const { value } = signIn(0);
  while (accounts.authenticate(value)) now += 600_000;
  expect((now - start) / 3_600_000).toBe(12);
});

test.each([
  ['errorRate', 503, false],
  ['lostRequestRate', 'broken', false],
  ['lostAnswerRate', 'broken', true],
  ['cutRate', 'broken', true],
])('with %s the client sees %s, and that the server acted is %s', async (rate, seen, acted) => {
  const demo = await startDemo({ switches: { [rate]: 1 } });
  const source = demo.source();
  const { value } = demo.instance.accounts.signIn(...Object.values(demo.credentials()));
  const outcome = await fetch(`${demo.url}/api/v1/sources/${source.uuid}/add_star`, {
    method: 'POST',
    headers: { authorization: `Token ${value}` },
  })
    .then((response) => response.text().then(() => response.status))
    .catch(() => 'broken');
  expect([outcome, source.starred]).toEqual([seen, acted]);
});

test('a slow link delivers the same bytes, and an intercept alters only the requests that it matches', async () => {
  const demo = await startDemo({ switches: { latencyMs: 10, bytesPerSecond: 2000 } });
  const root = async () => (await fetch(`${demo.url}/api/v1/`)).json();
  demo.intercept(/GET/, (_request, handle) => ({ ...handle(), body: '"altered"' }));
  expect(await root()).toBe('altered');
  expect(await root()).toMatchObject({ submissions_url: '/api/v1/submissions' });
  expect(demo.requests()).toEqual(['GET /api/v1/', 'GET /api/v1/']);
});
