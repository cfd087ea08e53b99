import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import { connect } from '../../../engine/channel/connect.ts';
import { commands } from '../../../engine/commands/index.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { FrameReader, frameOf, MAX_FRAME_BYTES } from '../../../frontends/gtk-bridge/bridge/frames.ts';
import { CLI, cli } from '../../support/cli.ts';
import { startDemo } from '../../support/demo.ts';

function bridgeOn(profile) {
  const child = spawn(process.execPath, [CLI, 'bridge', '--profile', profile]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const rpc = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  const changed = [];
  rpc.onNotification('changed', (params) => void changed.push(params));
  rpc.listen();
  return { child, changed, call: (method, ...params) => rpc.sendRequest(method, ...params) };
}

test('a standard JSON-RPC client signs in, subscribes, acts and reads a file', async () => {
  const demo = await startDemo();
  const source = demo.source('报告 heron');
  const file = await demo.file(source, 'memo.txt', 'content');
  const { child, call, changed } = bridgeOn(await demo.profile());
  expect(await call('hello')).toMatchObject({ protocol: 1, methods: expect.arrayContaining(Object.keys(commands)) });
  await expect(call('sync')).rejects.toMatchObject({ code: -32000, data: { code: 'sign-in-needed' } });
  await expect(call('subscribe', { view: 'nothing' })).rejects.toMatchObject({ code: -32602 });
  for (const method of ['next', 'constructor']) await expect(call(method)).rejects.toMatchObject({ code: -32601 });

  await call('signIn', demo.credentials());
  await call('sync', { files: true });
  const { subscription, value } = await call('subscribe', { view: 'sources', params: {} });
  expect(value).toMatchObject([{ designation: '报告 heron', starred: false }]);
  expect(await call('star', { sources: [source.uuid] })).toBeNull();
  await expect
    .poll(() => changed)
    .toMatchObject([{ subscription, changes: [{ op: 'update', index: 0, value: { starred: true } }] }]);
  expect(atob((await call('readFile', { item: file.uuid, chunk: 0 })).bytes)).toBe('content');

  child.stdin.end();
  expect([await once(child, 'exit'), demo.instance.accounts.tokens.size]).toEqual([[0, null], 0]);
});

test('a subscription outlives the engine that the bridge attached to', async () => {
  const profile = await (await startDemo()).profile();
  const owner = await connect({ profile });
  const { call, changed } = bridgeOn(profile);
  const { subscription } = await call('subscribe', { view: 'sources' });
  await owner.close();
  await expect.poll(() => changed).toEqual([{ subscription, value: [], total: 0, offset: 0 }]);
  expect((await call('read', { view: 'status' })).value.state).toBe('offline');
});

test('malformed and oversized frames get errors, and harm neither the next frame nor another frontend', async () => {
  const profile = await (await startDemo()).profile();
  const other = await connect({ profile });
  onTestFinished(() => other.close({ now: true }));
  const input = [
    frameOf('{not json'),
    frameOf('[]'),
    'Content-Length: many\r\n\r\n{}',
    frameOf(`"${'x'.repeat(MAX_FRAME_BYTES)}"`),
    '{"no":"header"}\n',
    frameOf(`{"jsonrpc":"2.0","id":6,"method":"read","params":${'['.repeat(200_000)}${']'.repeat(200_000)}}`),
    frameOf('[{"jsonrpc":"2.0","id":7,"method":"read","params":{"view":"outbox"}},{"jsonrpc":"2.0","method":"pause"}]'),
  ].join('');
  const { status, stdout } = await cli(['bridge', '--profile', profile], { input });
  const answers = [...new FrameReader().read(Buffer.from(stdout))].map(({ body }) => JSON.parse(body));
  const codes = answers.filter(({ id }) => id === null).map(({ error }) => error.code);
  expect([status, codes.sort()]).toEqual([0, [-32600, -32600, -32600, -32600, -32700]]);
  expect(answers.find(({ id }) => id === 6)).toHaveProperty('error');
  expect(answers.find(Array.isArray)).toMatchObject([{ id: 7, result: { value: [] } }]);
  expect(await other.read('sources')).toEqual([]);
});

test('frames read the same however the stream is cut up', () => {
  fc.assert(
    fc.property(fc.array(fc.json(), { maxLength: 5 }), fc.integer({ min: 1, max: 40 }), (bodies, size) => {
      const [stream, reader, read] = [Buffer.from(bodies.map(frameOf).join('')), new FrameReader(), []];
      for (let at = 0; at < stream.length; at += size) read.push(...reader.read(stream.subarray(at, at + size)));
      expect(read.map(({ body }) => String(body))).toEqual(bodies);
    }),
  );
});

test('the bridge ends with its parent, although its input stays open', async () => {
  const profile = await (await startDemo()).profile();
  const launch = `require('child_process').spawn(process.execPath, process.argv.slice(1), { stdio: [3, 'ignore', 'ignore'] })`;
  const parent = spawn(process.execPath, ['-e', launch, CLI, 'bridge', '--profile', profile], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  onTestFinished(() => void parent.stdio[3].destroy());
  const listening = () => existsSync(profilePaths(profile).socket);
  await expect.poll(listening).toBe(true);
  parent.kill('SIGKILL');
  await expect.poll(listening).toBe(false);
});
