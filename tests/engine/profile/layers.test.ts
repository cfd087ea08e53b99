import { expect, test } from 'vitest';
import { layerConfig } from '../../../engine/profile/layers.ts';
import { FINGERPRINT, onQubes } from '../../support/qubes.ts';

const OLD = 'A'.repeat(40);
const server = 'https://securedrop.example.org';
const STOCK = { SD_SUBMISSION_KEY_FPR: FINGERPRINT, QUBES_GPG_DOMAIN: 'sd-gpg' };
const layered = (file, env = {}) => layerConfig({ version: 1, ...file }, 'The file', { ...process.env, ...env });

test('a stock workstation needs no settings', () => {
  onQubes(STOCK);
  expect(layered({})).toMatchObject({
    qubes: true,
    proxyVm: 'sd-proxy',
    gpgDomain: 'sd-gpg',
    fingerprints: [FINGERPRINT],
  });
});

test('QubesDB wins over the environment, that over the file, and that over the default', () => {
  const limit = (file, env) => layered({ proxyVm: 'p', fingerprints: [OLD], ...file }, env).downloadRetryLimit;
  const [file, env] = [{ downloadRetryLimit: 4 }, { SD_DOWNLOAD_RETRY_LIMIT: '0' }];
  expect([limit(), limit(file), limit(file, env)]).toEqual([3, 4, 0]);
  onQubes({ SD_DOWNLOAD_RETRY_LIMIT: 6 });
  expect([limit(file, env), limit({ ...file, qubes: false }, env)]).toEqual([6, 0]);
});

test('off Qubes the environment can name the server, the key and its ring', () => {
  const config = layered({}, { SD_PROXY_ORIGIN: `${server}/`, SD_SUBMISSION_KEY_FPR: FINGERPRINT, GNUPGHOME: '/ring' });
  expect(config).toMatchObject({ qubes: false, server, fingerprints: [FINGERPRINT], gnupgHome: '/ring' });
});

test('stray variables change nothing in a profile that names key files and a server', () => {
  const file = { server, keys: ['/key'] };
  const plain = layered(file);
  onQubes(STOCK).set('db-down');
  const stray = { ...STOCK, SD_PROXY_VM_NAME: 'other', SD_PROXY_ORIGIN: 'nonsense', GNUPGHOME: '/ring' };
  expect(layered(file, stray)).toEqual({ ...plain, qubes: true });
});

test('when the instance changes its key, the old one stays and replies go to the new one', () => {
  onQubes(STOCK);
  expect(layered({ fingerprints: [OLD] })).toMatchObject({ fingerprints: [OLD, FINGERPRINT], replyKey: FINGERPRINT });
});

test('a fingerprint may have any spacing and case', () => {
  const spaced = ` ${FINGERPRINT.toLowerCase().replace(/..../g, '$&\u00a0 ')}`;
  expect(layered({ server, fingerprints: [spaced] }).fingerprints).toEqual([FINGERPRINT]);
});

test.each([
  [{ server, keys: ['k'], proxy: 'socks5h://127.0.0.1:9050', proxyVm: 'p' }, {}, /only one of proxy/],
  [{ server, keys: ['k'], proxy: 'http://127.0.0.1:8080' }, {}, /SOCKS5/],
  [{ keys: ['k'] }, {}, /--server/],
  [{ server }, {}, /--key FILE or --fingerprint/],
  [{ server, keys: ['k'], fingerprints: [OLD] }, {}, /cannot be mixed/],
  [{ keys: ['k'], proxyVm: '--help' }, {}, /name of a qube/],
  [{ server }, { SD_SUBMISSION_KEY_FPR: 'abc' }, /SD_SUBMISSION_KEY_FPR in the environment/],
])('%j with %j is refused with the cause', (file, env, cause) => {
  expect(() => layered(file, env)).toThrow(cause);
});

test('a failure of QubesDB is not taken for an unset value', () => {
  onQubes(STOCK).set('db-down');
  expect(() => layered({})).toThrow(/could not be read from QubesDB/);
});
