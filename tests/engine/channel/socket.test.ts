import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attach } from '../../../engine/channel/connect.ts';
import { listen } from '../../../engine/channel/listen.ts';
import { socketLink } from '../../../engine/channel/socket-link.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { given, sourceListed } from '../../../projections/testing/index.ts';
import { cliFor } from '../../support/cli.ts';
import { SUBMISSION_KEY } from '../../support/recording.ts';
import { tempDir } from '../../support/temp.ts';

vi.hoisted(() => vi.stubEnv('MSGPACKR_NATIVE_ACCELERATION_DISABLED', 'true'));

async function served(folder = 'p') {
  const profile = join(tempDir(), folder);
  mkdirSync(profile);
  const story = given(['a', 'b', 'c'].map((source, i) => sourceListed(source, { lastUpdated: 9 - i })));
  const path = profilePaths(profile).socket;
  const listener = await listen({ store: story.store, commands: { echo: (input) => input } }, path);
  let closing = null;
  const close = () => {
    closing ??= listener.close();
    return closing;
  };
  onTestFinished(close);
  return { story, path, close, profile, client: await attach({ profile }) };
}

test('two clients attach to a profile whose path is too long for a socket address', async () => {
  const { client, profile } = await served('deep'.repeat(40));
  for (const each of [client, await attach({ profile })]) expect(await each.read('sources')).toHaveLength(3);
});

test('text and bytes cross the socket unchanged', async () => {
  const { client } = await served();
  const input = { texts: [`\ufeff${'é\0\r\n😀'.repeat(50)}`], bytes: Buffer.of(0, 255), absent: undefined };
  expect(await client.api.echo(input)).toEqual(input);
});

test('a slow subscriber gets one update, of its window only', async () => {
  const { client, story } = await served();
  const { subscription, ...first } = await client.api.subscribe({ view: 'sources', window: { offset: 1, limit: 1 } });
  expect(first).toMatchObject({ value: [{ uuid: 'b' }], total: 3, offset: 1 });

  for (const designation of ['one', 'two', 'three']) {
    story.and(sourceListed('a', { lastUpdated: 9, designation }), sourceListed('b', { lastUpdated: 8, designation }));
  }

  const { changes } = await client.api.next({ subscription });
  expect(changes).toMatchObject([{ op: 'update', index: 0, value: { uuid: 'b', designation: 'three' } }]);
});

test.each([
  ['malformed', [0, 0, 0, 2, 0xdc, 0xff]],
  ['oversized', [255, 255, 255, 255]],
])('a frame that is %s ends its own link only', async (_, bytes) => {
  const { client, path } = await served();
  const socket = createConnection(path).resume();
  socket.write(Buffer.from(bytes));
  await once(socket, 'close');

  expect(await client.read('sources')).toHaveLength(3);
});

test.each([
  ['APPLY', ['constructor']],
  ['APPLY', ['read', 'call']],
  ['SET', ['read']],
  ['CONSTRUCT', ['read']],
])('%s of %j is refused, as it is no call of a declared method', async (type, path) => {
  const link = socketLink(createConnection((await served()).path));
  link.send({ id: '1', type, path, argumentList: [] });

  expect(await new Promise(link.onMessage)).toMatchObject({ value: { problem: { code: 'invalid' } } });
});

test('a subscriber is told when the engine closes', async () => {
  const { client, close } = await served();
  const ended = new Promise((error) => client.watch('sources').subscribe({ next: close, error }));

  expect(await ended).toMatchObject({ code: 'disconnected' });
});

test('commands started at once on one profile all succeed', async () => {
  const tipdesk = cliFor(join(tempDir(), 'profile'));
  await tipdesk.ok(['init', '--server', 'http://127.0.0.1:1', '--key', SUBMISSION_KEY]);

  expect(await Promise.all([1, 2, 3].map(() => tipdesk.json('view', 'sources')))).toEqual([[], [], []]);
}, 60_000);
