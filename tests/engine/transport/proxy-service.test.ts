import { Readable, Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { routeOf, serveProxyRequest } from '../../../engine/transport/proxy-service.ts';
import { cli } from '../../support/cli.ts';
import { freePort, startHttp } from '../../support/routes.ts';

const line = (fields) => JSON.stringify({ method: 'GET', path_query: '/', stream: false, ...fields });
const envFor = ({ url }) => ({ SD_PROXY_ORIGIN: url, DISABLE_TOR: '' });

async function proxy(origin, fields = {}, streams = {}) {
  const output = { stdout: '', stderr: '' };
  const into = (name) =>
    new Writable({
      write(chunk, _encoding, done) {
        output[name] += chunk.toString('latin1');
        done();
      },
    });
  const stdin = Readable.from([Buffer.from(typeof fields === 'string' ? fields : line(fields))]);
  const io = { env: envFor(origin), stdin, stdout: into('stdout'), stderr: into('stderr'), ...streams };
  return { status: await serveProxyRequest(io), ...output };
}

const failed = (stdout = '') => ({ status: 1, stdout, stderr: expect.stringMatching(/^\{"error":".+"\}\n$/) });

test('the command streams the body, then the headers, and needs no profile', async () => {
  const origin = await startHttp();
  const done = await cli(['proxy'], { input: `${line({ stream: true })}\nignored`, env: envFor(origin) });
  expect(done).toMatchObject({ status: 0, stdout: 'hello' });
  expect(JSON.parse(done.stderr)).toEqual({ headers: expect.objectContaining({ 'content-length': '5' }) });
  expect(await cli(['proxy'], { input: 'nonsense', env: envFor(origin) })).toEqual(failed());
});

test('Tor is used unless DISABLE_TOR is set at all, and an onion is never reached without it', () => {
  const SD_PROXY_ORIGIN = 'http://secretplace.onion';
  expect(routeOf({ SD_PROXY_ORIGIN }).socks).toBe('socks5://127.0.0.1:9150');
  expect(routeOf({ SD_PROXY_ORIGIN: 'http://localhost', DISABLE_TOR: '' }).socks).toBeUndefined();
  expect(() => routeOf({ SD_PROXY_ORIGIN, DISABLE_TOR: '0' })).toThrow(/needs Tor/);
  expect(() => routeOf({})).toThrow(/SD_PROXY_ORIGIN/);
});

test.each(['POST', 'PUT', 'PATCH', 'DELETE', 'GET'])('%s is forwarded with its headers and body', async (method) => {
  const origin = await startHttp();
  const headers = { 'x-request-id': 'req-00000000-aaaa-4bbb-8ccc-000000000000', authorization: 'Token t' };
  expect(await proxy(origin, { method, path_query: '/a?b=c', headers, body: 'é' })).toMatchObject({ status: 0 });
  expect(origin.seen).toMatchObject([{ method, url: '/a?b=c', headers, body: 'é' }]);
});

test.each([
  [false, 200, 'no'],
  [false, 302, 'no'],
  [false, 304, ''],
  [true, 400, 'no'],
  [true, 599, 'no'],
])('with stream %s, status %i comes in an envelope', async (stream, status, body) => {
  const origin = await startHttp((response) => response.writeHead(status, { 'X-Twice': ['a', 'b'] }).end('no'));
  const done = await proxy(origin, { stream });
  expect(done).toEqual({ status: 0, stdout: expect.stringMatching(/^.+\n$/), stderr: '' });
  expect(JSON.parse(done.stdout)).toEqual({ status, headers: expect.objectContaining({ 'x-twice': 'b' }), body });
});

test('bad input sends nothing to any origin', async () => {
  const [origin, other] = [await startHttp(), await startHttp()];
  const host = other.url.slice('http://'.length);
  const paths = [other.url, `//${host}/`, `/\\${host}/`, `${origin.url}@${host}/`, `blob:${origin.url}/`];
  const inputs = [
    ...paths.map((path_query) => ({ path_query })),
    ...[
      { extra: 1 },
      { stream: undefined },
      { timeout: 1.5 },
      { timeout: -1 },
      { body: {} },
      { method: 'G T' },
      { method: '' },
    ],
    ...[{ a: 1 }, { a: 'b\r\nc: d' }, { 'x-request-id': 'req-1' }].map((headers) => ({ headers })),
    ...['', '[]', '{'],
  ];
  for (const input of inputs) expect(await proxy(origin, input), JSON.stringify(input)).toEqual(failed());
  expect([...origin.seen, ...other.seen]).toEqual([]);
  expect(await proxy(origin, { path_query: `${origin.url}/own` })).toMatchObject({ status: 0 });
});

test('a request may have 5,000,000 bytes with its newline, and no more', async () => {
  const origin = await startHttp();
  expect(await proxy(origin, `${line().padEnd(4_999_999)}\n`)).toMatchObject({ status: 0 });
  expect(await proxy(origin, `${line().padEnd(5_000_000)}\n`)).toEqual(failed());
});

test('a redirect is passed on and not followed', async () => {
  const other = await startHttp();
  const origin = await startHttp((response) => response.writeHead(302, { location: other.url }).end('moved'));
  expect(await proxy(origin, { stream: true })).toEqual({
    status: 0,
    stdout: 'moved',
    stderr: expect.stringContaining(other.url),
  });
  expect(other.seen).toEqual([]);
});

test('no connection, a broken transfer and a header that is not ASCII are failures', async () => {
  expect(await proxy({ url: `http://127.0.0.1:${await freePort()}` })).toEqual(failed());
  const broken = await startHttp((response) => response.write('part', () => response.socket.end()));
  expect(await proxy(broken, { stream: true })).toEqual(failed('part'));
  expect(await proxy(broken)).toEqual(failed());
  expect(await proxy(await startHttp((response) => response.writeHead(200, { name: 'é' }).end()))).toEqual(failed());
});

test('the timeout is a deadline, even while bytes keep coming', async () => {
  const origin = await startHttp((response) => {
    const timer = setInterval(() => response.write('.'), 20);
    response.on('close', () => clearInterval(timer));
  });
  expect(await proxy(origin, { stream: true, timeout: 1 })).toEqual(failed(expect.stringMatching(/^\.+$/)));
});

test('gzip is asked for and inflated, unless the request has its own encoding or a range', async () => {
  const packed = gzipSync('plain');
  const answering = (body) => startHttp((response) => response.setHeader('content-encoding', 'gzip').end(body));
  const origin = await answering(packed);
  const { headers, body } = JSON.parse((await proxy(origin)).stdout);
  expect([body, headers['content-encoding'], headers['content-length']]).toEqual(['plain', undefined, undefined]);
  for (const own of [{ Range: 'bytes=0-' }, { 'Accept-Encoding': 'br' }]) {
    expect((await proxy(origin, { stream: true, headers: own })).stdout).toBe(packed.toString('latin1'));
  }
  expect(origin.seen.map((seen) => seen.headers['accept-encoding'])).toEqual(['gzip', undefined, 'br']);
  expect(await proxy(origin, { method: 'HEAD' })).toMatchObject({ status: 0 });
  expect(await proxy(await answering(packed.subarray(0, -4)))).toEqual(failed());
});

test('nothing more is written while the reader has not taken the last piece', async () => {
  const origin = await startHttp((response) => response.end(Buffer.alloc(2 ** 23)));
  const waiting = [];
  const stdout = new Writable({
    write(chunk, _encoding, done) {
      setImmediate(() => {
        waiting.push(stdout.writableLength - chunk.length);
        done();
      });
    },
  });
  expect(await proxy(origin, { stream: true }, { stdout })).toMatchObject({ status: 0 });
  expect(new Set(waiting)).toEqual(new Set([0]));
});
