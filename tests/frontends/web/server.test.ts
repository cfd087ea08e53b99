import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { createClient } from '../../../engine/channel/client.ts';
import { connect, openLink } from '../../../engine/channel/connect.ts';
import { startInbox } from '../../../frontends/web/server/inbox.ts';
import { startCli } from '../../support/cli.ts';
import { startDemo } from '../../support/demo.ts';
import { MEMO, unpacked } from '../../support/export.ts';
import { encrypted } from '../../support/pgp.ts';
import { tempDir } from '../../support/temp.ts';

async function inboxOn(profile) {
  const inbox = await startInbox({ port: 0, openLink: () => openLink(profile), context: () => ({ demo: null }) });
  onTestFinished(inbox.close);
  return { ...inbox, ...visitor(inbox.url) };
}

function visitor(url) {
  const { origin, port, hash } = new URL(url);
  const token = hash.slice(1);
  const http = async (path, { body, ...options } = {}) => {
    const [response] = await once(request(origin + path, options).end(body), 'response');
    return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
  };
  const socket = async (protocols = ['tipdesk', token], options = {}) => {
    const opened = new WebSocket(`ws://127.0.0.1:${port}/channel`, protocols, options);
    await once(opened, 'open');
    return opened;
  };
  const client = async () => {
    const opened = await socket();
    const link = {
      send: (message) => opened.send(JSON.stringify(message)),
      onMessage: (listener) => opened.on('message', (data) => listener(JSON.parse(data))),
      onClose: (listener) => opened.on('close', listener),
      close: () => opened.close(),
    };
    return createClient(link, { resident: true });
  };
  return { origin, port, token, http, socket, client, authorized: { authorization: `Bearer ${token}` } };
}

async function runningInbox(demo) {
  const profile = await (demo ?? (await startDemo())).profile();
  const engine = await connect({ profile });
  onTestFinished(() => engine.close({ now: true }));
  return { engine, ...(await inboxOn(profile)) };
}

test('the channel, the context and files need the token, and foreign hosts and origins get nothing', async () => {
  const { http, socket, token, port, authorized } = await runningInbox();
  const foreign = [{ host: `rebound.example:${port}` }, { origin: 'http://other.example' }, { origin: 'null' }];

  expect((await http('/context', { headers: authorized })).status).toBe(200);
  for (const headers of [
    {},
    { authorization: 'Bearer wrong' },
    ...foreign.map((each) => ({ ...authorized, ...each })),
  ]) {
    expect((await http('/context', { headers })).status).toBe(403);
    expect((await http('/tickets', { method: 'POST', headers, body: '{}' })).status).toBe(403);
  }
  for (const headers of foreign) {
    expect((await http('/', { headers })).status).toBe(403);
    await expect(socket(undefined, { headers })).rejects.toThrow('403');
  }
  for (const protocols of [[], ['tipdesk'], ['tipdesk', `${token}x`]])
    await expect(socket(protocols)).rejects.toThrow('403');
  expect((await http('/files/guess')).status).toBe(403);
});

test('the page comes with a strict policy, is never cached, and does not hold the token', async () => {
  const { http, token, launchUrl, origin } = await runningInbox();
  const { status, headers, body } = await http('/');
  expect(status).toBe(200);
  expect(headers['cache-control']).toBe('no-store');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers['content-security-policy']).not.toContain('unsafe');
  expect(body.toString()).not.toContain(token);

  const launch = launchUrl().slice(origin.length);
  expect((await http(launch)).headers.location).toBe(`/#${token}`);
  expect((await http(launch)).headers.location).toBe('/');
});

test('a page reaches only the declared methods, with valid arguments', async () => {
  const inbox = await runningInbox();
  const [page, raw] = [await inbox.client(), await inbox.socket()];
  await expect(page.api.save({ item: 'x', directory: '/tmp' })).rejects.toThrow('not a method that a page may call');
  await expect(page.api.star({ sources: 'all' })).rejects.toThrow(/Invalid argument: sources/);
  for (const [type, path] of [
    ['APPLY', ['read', 'constructor']],
    ['GET', ['read']],
    ['SET', ['read']],
    ['APPLY', ['toString']],
  ]) {
    raw.send(JSON.stringify({ id: '1', type, path, argumentList: [] }));
    expect(JSON.parse((await once(raw, 'message'))[0]).value.problem.code).toBe('invalid');
  }
  raw.send('not JSON');
  await once(raw, 'close');
  expect(await page.read('sources')).toEqual([]);
});

test('a ticket gives a file once, whole, and only as a download', async () => {
  const demo = await startDemo();
  const content = randomBytes(700_000);
  const file = await demo.file(demo.source(), 'résumé "1".html', content);
  const { engine, http, authorized } = await runningInbox(demo);
  const ticket = async () =>
    JSON.parse(
      (await http('/tickets', { method: 'POST', headers: authorized, body: JSON.stringify({ item: file.uuid }) })).body,
    );
  await engine.api.signIn(demo.credentials());
  await engine.api.sync();
  expect((await ticket()).message).toContain('not been downloaded');

  await engine.api.sync({ files: true });
  const { url } = await ticket();
  const { headers, body } = await http(url);
  expect(body.equals(content)).toBe(true);
  expect(headers['content-type']).toBe('application/octet-stream');
  expect(headers['content-disposition']).toBe(
    `attachment; filename="r_sum_ _1_.html"; filename*=UTF-8''r%C3%A9sum%C3%A9%20%221%22.html`,
  );
  expect((await http(url)).status).toBe(403);
});

test('a ticket gives a file that was encrypted twice in the form asked for', async () => {
  const demo = await startDemo();
  const sent = await encrypted('content');
  const { uuid: item } = await demo.file(demo.source(), 'a.gpg', sent);
  const { engine, http, authorized } = await runningInbox(demo);
  await engine.api.signIn(demo.credentials());
  await engine.api.sync({ files: true });
  const fetched = async (asReceived) => {
    const body = JSON.stringify({ item, asReceived });
    return (await http(JSON.parse((await http('/tickets', { method: 'POST', headers: authorized, body })).body).url))
      .body;
  };
  expect([await fetched(false), await fetched(true)]).toEqual([Buffer.from('content'), sent]);
});

test('serve takes the profile over when the engine that it attached to ends, at the same address', async () => {
  const profile = await (await startDemo()).profile();
  const first = await connect({ profile });
  const { output } = startCli(['serve', '--no-open', '--profile', profile]);
  await expect.poll(() => output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#[\w-]{43}\n/);
  const inbox = visitor(output.stdout.trim());
  const page = await inbox.client();

  await first.close();
  await page.closed;
  await expect
    .poll(() =>
      inbox.client().then(
        (again) => again.read('status'),
        () => null,
      ),
    )
    .toMatchObject({ state: 'offline' });
});

test('a ticket gives an export as a download, and a page cannot name a path for one', async () => {
  const demo = await startDemo();
  const [source, content] = [demo.source('quiet heron'), randomBytes(700_000)];
  await demo.message(source, 'See the memo.');
  await demo.file(source, 'memo.txt', content);
  const { engine, http, authorized, client } = await runningInbox(demo);
  await engine.api.signIn(demo.credentials());
  await engine.api.sync({ files: true });
  const selection = { sources: [source.uuid] };
  const ticket = async (wanted) => {
    const body = JSON.stringify({ export: { id: 'job', selection: wanted } });
    return JSON.parse((await http('/tickets', { method: 'POST', headers: authorized, body })).body);
  };

  expect((await ticket({ sources: ['nobody'] })).message).toContain('nothing to export');
  const { headers, body } = await http((await ticket(selection)).url);
  expect(headers['content-disposition']).toMatch(/^attachment; filename="sd-export-\d{8}-\d{6}\.sd-export"/);
  expect(unpacked(body, 'hex')[MEMO] === content.toString('hex')).toBe(true);
  const page = await client();
  expect(await page.read('export-jobs')).toMatchObject([{ id: 'job', to: 'download', state: 'done' }]);
  await expect(page.api.exportToFile({ selection, path: join(tempDir(), 'a') })).rejects.toThrow('not a method');
});
