import { execFileSync } from 'node:child_process';
import dns from 'node:dns';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createHttps } from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sources } from '../../../projections/views/sources.ts';
import { cli, cliFor } from '../../support/cli.ts';
import { startDemo } from '../../support/demo.ts';
import { findProgram, suiteNeeding } from '../../support/needs.ts';
import { SUBMISSION_KEY } from '../../support/recording.ts';
import { request, transportOn } from '../../support/requests.ts';
import { freePort, listen, MICROSOCKS, ROUTES, startHttp, startMicrosocks } from '../../support/routes.ts';
import { tempDir } from '../../support/temp.ts';

const ONION = 'http://secretplace.onion';

/** Any look-up of a name in this process fails, and is recorded. */
function withoutDns() {
  const lookup = vi.spyOn(dns, 'lookup').mockImplementation((_name, _options, done) => done(new Error('No DNS.')));
  onTestFinished(() => lookup.mockRestore());
  return lookup;
}

const failureOn = (settings, timing) =>
  transportOn(settings, timing)
    .send(request())
    .catch((error) => error);

async function scriptedSocks(converse) {
  return `socks5://127.0.0.1:${await listen(createServer(converse))}`;
}

test.each([ONION, 'https://SecretPlace.ONION:8443', `${ONION}.`])(
  '%s without a proxy never reaches DNS',
  async (server) => {
    const lookup = withoutDns();
    expect(await failureOn({ server })).toMatchObject({
      code: 'unreachable',
      message: expect.stringContaining('--proxy socks5://'),
    });
    expect(lookup).not.toHaveBeenCalled();
  },
);

test('init warns of an onion without a proxy, and the profile opens offline', async () => {
  const demo = await startDemo();
  withoutDns();
  const tipdesk = cliFor(join(tempDir(), 'profile'));
  const { stderr } = await tipdesk.ok(['init', '--server', ONION, '--key', SUBMISSION_KEY]);
  expect(stderr).toMatch(/Warning: .*needs Tor/);
  const app = await demo.engine({ profile: tipdesk.profile });
  expect(app.view(sources)).toEqual([]);
  await expect(app.signIn()).rejects.toThrow(/needs Tor/);
});

test.each([
  [0x04, /onion service is unreachable/],
  [0xf0, /was not found/],
  [0xf4, /needs client authorisation/],
  [0xf5, /refused Tor's client authorisation key/],
])('SOCKS reply %i names its cause and not the onion, whose name only the proxy gets', async (code, cause) => {
  let asked = '';
  const proxy = await scriptedSocks(async (socket) => {
    await once(socket, 'data');
    socket.write(Buffer.from([5, 0]));
    asked = String(await once(socket, 'data'));
    socket.end(Buffer.from([5, code, 0, 1, 0, 0, 0, 0, 0, 0]));
  });
  const lookup = withoutDns();
  const error = await failureOn({ server: ONION, proxy });
  expect(error).toMatchObject({ code: 'unreachable', message: expect.stringMatching(cause) });
  expect(error.message).not.toContain('secretplace');
  expect(asked).toContain('secretplace.onion');
  expect(lookup).not.toHaveBeenCalled();
});

test('a proxy that is absent, silent or something else is named as the cause', async () => {
  const causes = [
    [`socks5://127.0.0.1:${await freePort()}`, /Tor is running/],
    [await scriptedSocks(() => {}), /not answer in SOCKS5/],
    [await scriptedSocks((socket) => socket.end('514 Authentication required.\r\n')), /not answer in SOCKS5/],
  ];
  for (const [proxy, cause] of causes) {
    const error = await failureOn({ server: ONION, proxy }, { stallMs: 200 });
    expect(error).toMatchObject({ code: 'unreachable', message: expect.stringMatching(cause) });
  }
});

test('closing ends a connection that is still waiting for the proxy', async () => {
  const server = createServer();
  const transport = transportOn({ server: ONION, proxy: `socks5://127.0.0.1:${await listen(server)}` });
  const outcome = transport.send(request()).catch((error) => error);
  const [socket] = await once(server, 'connection');
  transport.close();
  await once(socket.resume(), 'close');
  expect(await outcome).toMatchObject({ code: 'unreachable' });
});

suiteNeeding('through microsocks', { microsocks: MICROSOCKS, openssl: findProgram('openssl') }, () => {
  test('the proxy resolves the name, and one connection serves many requests', async () => {
    const demo = await startDemo();
    const transport = transportOn(await ROUTES.socks(demo.url));
    const lookup = withoutDns();
    for (let n = 0; n < 3; n++) expect((await transport.send(request({ path: '/api/v1/' }))).status).toBe(200);
    expect(demo.server.connections).toBe(1);
    expect(lookup).not.toHaveBeenCalled();
  });

  test("the user name and password in the proxy's URL are used", async () => {
    const { url: server } = await startHttp();
    const proxy = await startMicrosocks('-u', 'desk', '-P', 'p@ss');
    const answer = await transportOn({ server, proxy: proxy.replace('//', '//desk:p%40ss@') }).send(request());
    expect(String(answer.body)).toBe('hello');
    for (const wrong of [proxy, proxy.replace('//', '//desk:no@')]) {
      expect((await failureOn({ server, proxy: wrong })).message).toContain('another user name or password');
    }
  });

  test('HTTPS works, and only with a trusted certificate', async () => {
    const [key, cert] = ['key', 'cert'].map((name) => join(tempDir(), name));
    const make = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost'.split(' ');
    execFileSync('openssl', [...make, '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const names = [];
    const secure = createHttps({ key: readFileSync(key), cert: readFileSync(cert) }, ({ socket }, response) => {
      names.push(socket.servername);
      response.writeHead(403).end('{}');
    });
    const settings = await ROUTES.socks(`https://127.0.0.1:${await listen(secure)}`);
    expect(await failureOn(settings)).toMatchObject({
      code: 'unreachable',
      message: expect.stringContaining('not trusted'),
    });
    expect(names).toEqual([]);

    const profile = await (await startDemo()).profile(settings);
    const options = { input: 'a passphrase\n123456\n', env: { NODE_EXTRA_CA_CERTS: cert } };
    expect((await cli(['sync', '--user', 'jo', '--profile', profile], options)).status).toBe(3);
    expect(names).toContain('localhost');
  });
});
