import { expect, test } from 'vitest';
import { startCli } from '../support/cli.ts';
import { startDemo } from '../support/demo.ts';

async function interruptedSync(pattern, signal) {
  const demo = await startDemo();
  const source = demo.source();
  await demo.message(source, 'hello');
  await demo.file(source, 'memo.txt', 'content');
  const profile = await demo.profile();
  const reached = demo.intercept(pattern, (_request, handle) => ({ ...handle(), cutAfter: 20, stall: true }));
  const { username, passphrase, code } = demo.credentials();
  const { child, done } = startCli(['sync', '--files', '--user', username, '--profile', profile], {
    input: `${passphrase}\n${code}\n`,
  });
  await reached;
  child.kill(signal);
  return { demo, source, profile, ...(await done) };
}

test.each([/v1\/sources$/, /download/])('after kill -9 during %s the next run finishes the work', async (pattern) => {
  const { demo, source, profile } = await interruptedSync(pattern, 'SIGKILL');
  const app = await demo.engine({ profile });
  await app.sync({ files: true });
  expect(app.view(app.store.views.get('conversation'), { source: source.uuid })).toMatchObject([
    { text: 'hello' },
    { fileName: 'memo.txt', state: 'ready' },
  ]);
});

test('Ctrl-C revokes the token', async () => {
  const { demo, status } = await interruptedSync(/download/, 'SIGINT');
  expect([status, demo.instance.accounts.tokens.size]).toEqual([130, 0]);
});

test('a refused sign-in exits 3 and wrong usage exits 2', async () => {
  const tipdesk = await (await startDemo()).cli();
  const refused = await tipdesk.run(['sync', '--user', 'journalist'], { input: 'wrong\n000000\n' });
  expect(refused).toMatchObject({ status: 3, stderr: expect.stringContaining('Sign-in refused') });
  expect((await tipdesk.run(['sync'])).status).toBe(2);
});
