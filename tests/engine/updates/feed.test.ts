import { expect, test } from 'vitest';
import { feedFor } from '../../../engine/updates/feed.ts';
import { feedUrl } from '../../../engine/updates/feed-url.ts';
import { RELEASE, startFeed } from '../../support/feed.ts';
import { suiteNeeding } from '../../support/needs.ts';
import { freePort, MICROSOCKS, startMicrosocks } from '../../support/routes.ts';

const read = ({ url }, proxy) => feedFor({ updateFeed: url, proxy })(new AbortController().signal);

test('a request says nothing about who makes it, and keeps no cookie', async () => {
  const feed = await startFeed((response) => response.setHeader('set-cookie', 'id=1').end(JSON.stringify(RELEASE)));
  await read(feed).then(() => read(feed));
  const { url, headers } = feed.requests[1];
  expect(url).toBe('/latest?channel=stable');
  expect(headers).toEqual({
    accept: 'application/json',
    'user-agent': 'node',
    host: new URL(feed.url).host,
    connection: 'keep-alive',
  });
});

test.each([
  ['a redirect', (response) => response.writeHead(302, { location: '/other' }).end(), /never followed/],
  ['a web page', (response) => response.end('<html>'), /does not describe a release/],
  ['another shape', [RELEASE], /does not describe a release/],
  ['a junk tag', { tag_name: 'nightly' }, /not a version/],
  ['too much', { ...RELEASE, body: 'x'.repeat(2 ** 20) }, /feed's answer is too large/],
])('%s is an error, after one request', async (_, answer, message) => {
  const feed = await startFeed(answer);
  await expect(read(feed)).rejects.toThrow(message);
  expect(feed.requests).toHaveLength(1);
});

test.each(['draft', 'prerelease'])('a %s is no release', async (flag) => {
  expect(await read(await startFeed({ ...RELEASE, [flag]: true }))).toBeNull();
});

test.each(['javascript:1', 'no address', undefined])(
  'a long changelog is cut, and the address %s dropped',
  async (html_url) => {
    const release = await read(await startFeed({ ...RELEASE, html_url, body: 'x'.repeat(30_000) }));
    expect(release).toEqual({ version: '99.0.0', changelog: `${'x'.repeat(20_000)}…`, url: null });
  },
);

test('a proxy that is down is not gone around', async () => {
  const feed = await startFeed();
  await expect(read(feed, `socks5://127.0.0.1:${await freePort()}`)).rejects.toMatchObject({ code: 'unreachable' });
  expect(feed.requests).toEqual([]);
});

suiteNeeding('through SOCKS', { microsocks: MICROSOCKS }, () => {
  test('the feed is read', async () => {
    expect(await read(await startFeed(), await startMicrosocks())).toMatchObject({ version: '99.0.0' });
  });
});

test('a feed needs HTTPS, unless it is an onion service or this computer', () => {
  const valid = (url) => feedUrl.safeParse(url).success;
  const good = ['https://example.org/a?b', 'http://abc.onion/a', 'http://localhost:1/', 'http://[::1]/'];
  const bad = ['http://example.org/', 'http://127.0.0.1.example.org/', 'https://a:b@example.org/', 'file:///a', 'a'];
  expect([...good, ...bad].filter(valid)).toEqual(good);
});
