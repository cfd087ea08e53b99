import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as openpgp from 'openpgp';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { GpgKeys } from '../../../engine/crypto/gpg-keys.ts';
import { Gpg } from '../../../engine/crypto/gpg-process.ts';
import { conversation } from '../../../projections/views/conversation.ts';
import { cliFor } from '../../support/cli.ts';
import { readAsSource, startDemo } from '../../support/demo.ts';
import { findProgram, suiteNeeding } from '../../support/needs.ts';
import { armored, COMPRESSED, encrypted, encryptedPackets, flipped, strangerKey } from '../../support/pgp.ts';
import { FINGERPRINT, keyRing, onQubes } from '../../support/qubes.ts';
import { recordingPath, SUBMISSION_KEY } from '../../support/recording.ts';
import { tempDir } from '../../support/temp.ts';

const SPLIT = { keys: undefined, fingerprints: [FINGERPRINT], gpgDomain: 'sd-gpg' };
const codeOf = (promise) =>
  promise.then(
    () => 'decrypted',
    ({ code }) => code,
  );
const withPassphrase = (content) => encrypted(content, { encryptionKeys: [], passwords: ['a passphrase'] });

suiteNeeding('keys that gpg holds', { gnupg: findProgram('gpg') }, () => {
  let ring = null;
  beforeAll(() => {
    ring = keyRing(SUBMISSION_KEY, recordingPath('keys/source.pub.asc'));
  });
  afterAll(() => ring.remove());
  const local = (fingerprint = FINGERPRINT, { home } = ring) =>
    new GpgKeys(new Gpg({ gnupgHome: home }), [fingerprint]);
  const split = (fingerprint = FINGERPRINT) => {
    onQubes({}, ring);
    return new GpgKeys(new Gpg(SPLIT), [fingerprint]);
  };
  const sourceKey = () => openpgp.readKey({ armoredKey: readFileSync(recordingPath('keys/source.pub.asc'), 'utf8') });

  describe.each([
    ['in a key ring', local],
    ['in another qube', split],
  ])('%s', (_, open) => {
    test("binary, armored, hidden and signed messages open, whoever's the signature", async () => {
      const keys = open();
      const large = randomBytes(300_000);
      expect(large.equals(await keys.decrypt(Buffer.from(await armored(large))))).toBe(true);
      for (const options of [{}, { wildcard: true }, { signingKeys: strangerKey }, { passwords: ['also'] }]) {
        expect(`${await keys.decrypt(await encrypted('a\r\nb', options))}`).toBe('a\r\nb');
      }
      expect(ring.prompted()).toBe(false);
    });

    test('anything but one whole, protected message is corrupt', async () => {
      const keys = open();
      const good = await encrypted(randomBytes(200_000));
      const bad = {
        empty: Buffer.alloc(0),
        'plain text': Buffer.from('hello'),
        'not encrypted': ring.gpg(['--store'], 'hello'),
        unprotected: ring.gpg(['--rfc2440', '--trust-model', 'always', '--encrypt', '-r', FINGERPRINT], 'hello'),
        'bad session key': flipped(good, 100),
        'bad body': flipped(good, -1),
        'cut off': good.subarray(0, -30),
        'two messages': Buffer.concat([good, good]),
        'too long': await encrypted(Buffer.alloc(9 * 2 ** 20), COMPRESSED),
      };
      for (const [name, bytes] of Object.entries(bad)) expect(await codeOf(keys.decrypt(bytes)), name).toBe('corrupt');
    });

    test('a missing key is told apart, and no passphrase is asked for in its place', async () => {
      const keys = open();
      for (const encryptionKeys of [strangerKey, await sourceKey()]) {
        expect(await codeOf(keys.decrypt(await encrypted('x', { encryptionKeys, passwords: ['p'] })))).toBe('no-key');
      }
      expect(await codeOf(keys.decrypt(await withPassphrase('x')))).toBe('corrupt');
      expect(ring.prompted()).toBe(false);
    });

    test('a fingerprint that is unknown, or only public, is named', async () => {
      await expect(open('A'.repeat(40)).unlock()).rejects.toThrow(/no key with the fingerprint A{40}/);
      const onlyPublic = (await sourceKey()).getFingerprint().toUpperCase();
      await expect(open(onlyPublic).unlock()).rejects.toThrow(`Only the public part of the key ${onlyPublic}`);
    });

    test('a missing program is named', async () => {
      const path = vi.spyOn(process, 'env', 'get').mockReturnValue({ PATH: tempDir() });
      const keys = new GpgKeys(new Gpg(open === split ? SPLIT : {}), [FINGERPRINT]);
      path.mockRestore();
      await expect(keys.unlock()).rejects.toThrow(/^(gpg|qubes-gpg-client) is not installed/);
    });
  });

  test('a passphrase packet hidden inside or behind the encrypted data opens no prompt', async () => {
    const hidden = await withPassphrase('x');
    for (const bytes of [await encryptedPackets(hidden), Buffer.concat([await encrypted('x'), hidden])]) {
      expect(await codeOf(local().decrypt(bytes))).toBe('corrupt');
    }
    expect(ring.prompted()).toBe(false);
  });

  test('a call to the key qube ends when gpg wants a passphrase for hidden data', async () => {
    const other = keyRing(SUBMISSION_KEY);
    onTestFinished(other.remove);
    onQubes({}, other);
    const keys = new GpgKeys(new Gpg(SPLIT), [FINGERPRINT]);
    expect(await codeOf(keys.decrypt(await encryptedPackets(await withPassphrase('x'))))).toBe('corrupt');
  });

  test('a key whose passphrase was not given is out of reach, and the message is not blamed', async () => {
    const locked = await openpgp.encryptKey({ privateKey: strangerKey, passphrase: 'p' });
    const file = join(tempDir(), 'key');
    writeFileSync(file, locked.armor());
    const other = keyRing(file);
    onTestFinished(other.remove);
    const keys = local(locked.getFingerprint().toUpperCase(), other);
    expect(await codeOf(keys.decrypt(await encrypted('x', { encryptionKeys: locked })))).toBe('key-unavailable');
  });

  test('a profile on a key ring reads, saves and replies', async () => {
    const demo = await startDemo();
    const source = demo.source();
    await demo.message(source, await armored('Hello'));
    const content = randomBytes(2 ** 20);
    const file = await demo.file(source, 'a.bin.gpg', await encrypted(content));
    const profile = join(tempDir(), 'profile');
    await cliFor(profile).ok(['init', '--server', demo.url, '--fingerprint', FINGERPRINT], {
      env: { GNUPGHOME: ring.home },
    });
    const app = await demo.engine({ profile, threads: true });
    await app.sync({ files: true });
    await app.commands.reply({ source: source.uuid, text: 'Thanks' });
    await app.sync();
    expect(content.equals(readFileSync(await app.commands.save({ item: file.uuid, directory: tempDir() })))).toBe(true);
    await app.close();

    const { ok } = cliFor(profile);
    expect((await ok(['show', source.uuid])).stdout).toMatch(/was encrypted twice.*\n.*Hello/);
    expect((await ok(['save', file.uuid, '--to', tempDir(), '--as-received'])).stdout).toMatch(/a\.bin\.gpg\n$/);
    expect(await readAsSource([...source.items.values()].at(-1))).toBe('Thanks');
  });

  test('on a stock workstation, init needs no arguments', async () => {
    onQubes({ SD_SUBMISSION_KEY_FPR: FINGERPRINT, QUBES_GPG_DOMAIN: 'sd-gpg' }, ring);
    const tipdesk = cliFor(join(tempDir(), 'profile'));
    expect((await tipdesk.run(['init', '--no-qubes'])).stderr).toMatch(/--server/);
    expect((await tipdesk.ok(['init'])).stderr).toContain(FINGERPRINT);
    expect(await tipdesk.json('sources')).toEqual([]);
  });

  async function withKeyQube() {
    const qubes = onQubes({}, ring);
    const demo = await startDemo();
    const source = demo.source();
    await demo.message(source, 'Hello');
    const file = await demo.file(source, 'a.txt', 'content');
    const app = await demo.engine({ settings: SPLIT, threads: true });
    const states = ({ view }) =>
      view(conversation, { source: source.uuid }).map((item) => item.error?.code ?? item.state);
    return { qubes, app, file, states };
  }

  test.each(['sync', 'restart'])(
    'what failed while the key qube was down is tried again at the next %s',
    async (way) => {
      const { qubes, app, states } = await withKeyQube();
      qubes.set('down');
      await app.sync({ files: true });
      expect(states(app)).toEqual(['key-unavailable', 'key-unavailable']);
      qubes.unset('down');
      const later = way === 'restart' ? await app.reopen() : app;
      if (way === 'sync') await app.sync();
      await expect
        .poll(() => states(later), { timeout: 10_000 })
        .toEqual([way === 'sync' ? 'ready' : 'download-pending', 'ready']);
    },
  );

  test('cancelling a file ends its gpg, and its thread starts again without asking for the keys', async () => {
    const { qubes, app, file, states } = await withKeyQube();
    await app.sync();
    const exports = () => qubes.read('gpg-calls').match(/--export|--list/g).length;
    const before = exports();
    const items = [file.uuid];
    qubes.set('hang');
    await app.commands.download({ items });
    const pid = Number(await qubes.written('pid'));
    await app.commands.cancelDownload({ items });
    await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'), { timeout: 10_000 });

    qubes.unset('hang');
    await app.sync({ files: true });
    expect(states(app)).toEqual(['ready', 'ready']);
    expect(exports()).toBe(before);
  });
});
