import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { request, streamed, transportOn } from '../../support/requests.ts';
import { eventually, ROUTES, startHttp } from '../../support/routes.ts';
import { tempDir } from '../../support/temp.ts';

/** A proxy that is a shell script. `$0` is `file`. */
const scripted = (script, { file = 'proxy', server, ...timing } = {}) =>
  transportOn({ server, proxyCommand: ['sh', '-c', script, file] }, timing);

const envelope = (status, body = '') => `printf %s '${JSON.stringify({ status, headers: { ETag: 'x' }, body })}'`;
const trailer = (headers = {}) => `echo '${JSON.stringify({ headers })}' >&2`;

test('a request is one line, with whole seconds and an id, and the origin is in the environment', async () => {
  const file = join(tempDir(), 'seen');
  const server = 'http://127.0.0.1/desk';
  const transport = scripted(`{ cat; printf %s "$SD_PROXY_ORIGIN"; } >"$0"; ${envelope(201, 'é')}`, { file, server });
  const answer = await transport.send(request({ method: 'POST', path: '/a', body: '{\n}', timeoutMs: 1500 }));
  expect(answer).toEqual({ status: 201, headers: { etag: 'x' }, body: Buffer.from('é') });
  const [line, origin] = readFileSync(file, 'utf8').split('\n');
  const headers = { 'x-request-id': expect.stringMatching(/^req-[0-9a-f-]{36}$/) };
  expect(JSON.parse(line)).toEqual({
    method: 'POST',
    path_query: '/desk/a',
    stream: false,
    headers,
    body: '{\n}',
    timeout: 2,
  });
  expect(origin).toBe(server);
});

test('only the ending tells a body from an envelope', async () => {
  expect(await streamed(scripted(envelope(404)))).toMatchObject({ status: 404, written: '' });
  const lookalike = await streamed(scripted(`${envelope(404)}; echo 'a warning' >&2; ${trailer()}`));
  expect(lookalike).toMatchObject({ status: 200, written: expect.stringContaining('"status":404') });
  expect(await streamed(scripted(`printf '{x'; exit 1`))).toMatchObject({ written: '{x' });
});

test.each([
  [{}, 200],
  [{ 'content-range': 'bytes 1-2/3' }, 206],
  [{ location: '/elsewhere', etag: 'x' }, 302],
])('a stream with the headers %j has status %i', async (headers, status) => {
  expect(await streamed(scripted(`printf ab; ${trailer(headers)}`))).toEqual({ status, headers, written: 'ab' });
});

test('an envelope followed by a kill never reaches the sink', async () => {
  const outcome = await streamed(scripted(`${envelope(500)}; kill -9 $$`));
  expect(outcome).toMatchObject({ error: { code: 'connection-lost' }, written: '' });
});

test.each([
  [`echo '{"error":"no route to secretplace.onion"}' >&2; exit 1`, 'connection-lost'],
  ['echo "secretplace refused" >&2; exit 126', 'unreachable'],
  ['echo "secretplace will not start" >&2; exit 125', 'connection-lost'],
  ['echo secretplace', 'bad-answer'],
  ['exec yes secretplace', 'too-large'],
])('`%s` fails as %s without repeating what it said', async (script, code) => {
  const errors = [
    (await streamed(scripted(script))).error,
    await scripted(script)
      .send(request())
      .catch((e) => e),
  ];
  for (const error of errors)
    expect(error).toMatchObject({ code, message: expect.not.stringContaining('secretplace') });
});

test('a missing program and a refusing policy sent nothing', async () => {
  const qrexec = ROUTES.qrexec((await startHttp()).url);
  for (const settings of [{ proxyCommand: [join(tempDir(), 'absent')] }, { ...qrexec, proxyVm: 'other' }]) {
    await expect(transportOn(settings).send(request())).rejects.toMatchObject({ code: 'unreachable' });
  }
});

test('a request or an answer over its limit is refused', async () => {
  const transport = scripted(envelope(200, 'abc'));
  await expect(transport.send(request({ body: 'é'.repeat(2_500_000) }))).rejects.toMatchObject({ code: 'refused' });
  await expect(transport.send(request({ maxBytes: 2 }))).rejects.toMatchObject({ code: 'too-large' });
});

test('the qube gets time to boot, but not for ever', async () => {
  const slow = scripted(`sleep 0.2; printf ab; ${trailer()}`, { stallMs: 150, bootMs: 20_000 });
  expect(await streamed(slow, { timeoutMs: 50 })).toMatchObject({ status: 200 });
  const hung = scripted('exec sleep 30', { bootMs: 50 });
  await expect(hung.send(request({ timeoutMs: 50 }))).rejects.toMatchObject({ code: 'timeout' });
});

test('a stalled listing does not wait for its whole time', async () => {
  const hung = scripted('printf "["; exec sleep 300', { stallMs: 50, bootMs: 0 });
  await expect(hung.send(request({ timeoutMs: 1_800_000 }))).rejects.toMatchObject({ code: 'timeout' });
});

test.each(['abort', 'close'])('%s kills the process', async (how) => {
  const transport = scripted('echo $$; exec sleep 300');
  const controller = new AbortController();
  let pid = 0;
  const write = (chunk) => {
    pid = Number(chunk);
    if (how === 'abort') controller.abort();
    else transport.close();
  };
  await expect(transport.stream(request({ signal: controller.signal }), { write })).rejects.toMatchObject({
    code: 'interrupted',
  });
  await eventually(() => expect(() => process.kill(pid, 0)).toThrow(/ESRCH/));
});
