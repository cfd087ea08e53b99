import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createMessage, encrypt } from 'openpgp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FileStore } from '../../engine/files/file-store.ts';
import { attemptMs } from '../../engine/files/resume.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { submissionKey } from '../support/demo.ts';
import { downloadDesk, MB } from '../support/downloads.ts';
import { mountSmallDisk } from '../support/needs.ts';
import { PROXY_COMMAND } from '../support/routes.ts';
import { bytesUnder, tempDir } from '../support/temp.ts';

const ignoringRange = (handle, request) => handle({ ...request, headers: { ...request.headers, range: undefined } });

test('a try may take 40 s for 1 MB and 100 s for 5 MB, and more on each retry', () => {
  expect([attemptMs(MB, 0), attemptMs(5 * MB, 0), attemptMs(MB, 1)]).toEqual([40_000, 100_000, 80_000]);
});

describe.each(['direct', 'proxy'])('%s', (route) => {
  test('S16: each retry goes on from the bytes held, and the next file starts at byte 0', async () => {
    const desk = await downloadDesk(route);
    const [first, second] = [await desk.file(5 * MB), await desk.file(1000)];
    await desk.open({ downloadRetryLimit: 0 });
    desk.spoil(first, { cutAfter: 2 * MB }, 2);
    await desk.download(first);
    await desk.arrives(first);
    await desk.download(second);
    await desk.arrives(second);
    expect(desk.ranges(first)).toEqual([undefined, 'bytes=2000000-', 'bytes=4000000-']);
    expect(desk.ranges(second)).toEqual([undefined]);
  });

  test('a slow server that ignores ranges is followed past the budget to the exact file', async () => {
    const desk = await downloadDesk(route, { budgetMs: 500, bootMs: route === 'proxy' ? 1000 : 0 });
    const file = await desk.file(MB);
    await desk.open();
    desk.demo.server.switches.bytesPerSecond = MB / 2;
    desk.spoil(file, ignoringRange);
    desk.spoil(file, { cutAfter: 1000 });
    await desk.download(file);
    await desk.arrives(file);
    expect(desk.ranges(file)).toEqual([undefined, 'bytes=1000-']);
  });

  test('an error body costs none of the bytes held, and only fruitless tries count and lengthen the budget', async () => {
    const desk = await downloadDesk(route);
    const file = await desk.file(10_000);
    await desk.open({ downloadRetryLimit: 1 });
    desk.spoil(file, { status: 500, body: '{"error":"no"}' }, 2);
    desk.spoil(file, { cutAfter: 1000 });
    await desk.download(file);
    await desk.reaches(file, 'download-failed');
    expect(desk.budgets).toEqual([26_000, 26_000, 52_000]);
    await desk.holds(1000);
    await desk.download(file);
    await desk.arrives(file);
    expect(desk.ranges(file)).toEqual([undefined, ...Array(3).fill('bytes=1000-')]);
  });

  test('a stall is noticed, and the file is resumed', async () => {
    const desk = await downloadDesk(route, { stallMs: 1500, budgetMs: 600_000 });
    const file = await desk.file(10_000);
    await desk.open();
    desk.spoil(file, { cutAfter: 1000, stall: true });
    await desk.download(file);
    await desk.arrives(file);
    expect(desk.ranges(file)).toEqual([undefined, 'bytes=1000-']);
  });

  test('what is damaged is never ready, and leaves no plaintext', async () => {
    const desk = await downloadDesk(route);
    const packed = gzipSync(`${'TOP SECRET '.repeat(50_000)}`, { level: 0 });
    const seal = async (binary) =>
      Buffer.from(
        await encrypt({ message: await createMessage({ binary }), encryptionKeys: submissionKey, format: 'binary' }),
      );
    const tampered = await seal(packed);
    tampered[tampered.length - 1] ^= 1;
    const ciphertexts = [
      tampered,
      await seal(packed.subarray(0, -5000)),
      await seal(packed),
      await seal(packed),
      await seal(packed),
    ];
    const files = ciphertexts.map((ciphertext) => desk.demo.raw(desk.source, 'file', ciphertext));
    const [, , wrongSum, errorPage, wrongRange] = files;
    await desk.open({ downloadRetryLimit: 0 });
    desk.spoil(wrongSum, { headers: { etag: `sha256:${'0'.repeat(64)}` } });
    desk.spoil(errorPage, { headers: {}, body: '<html>Sorry</html>' });
    desk.spoil(wrongRange, (handle, request) =>
      handle({ ...request, headers: { ...request.headers, range: 'bytes=9-' } }),
    );
    await desk.download(...files);
    for (const [index, file] of files.entries())
      await desk.reaches(file, index < 2 ? 'decryption-failed' : 'download-failed');
    expect(files.slice(2).map((file) => desk.item(file).error.code)).toEqual(['checksum', 'bad-answer', 'bad-answer']);
    expect(desk.stored('.sealed')).toEqual([]);
    expect(bytesUnder(desk.app.profile).includes('TOP SECRET')).toBe(false);
  });
});

test('S17: a slow file finishes, a stalled and a missing one fail visibly, and a message waits for none', async () => {
  const desk = await downloadDesk('direct', { budgetMs: 1000 });
  const [slow, stalled, missing] = [await desk.file(50 * MB), await desk.file(1000), await desk.file(1000)];
  await desk.open({ downloadRetryLimit: 1 });
  desk.demo.server.switches.bytesPerSecond = 20 * MB;
  desk.spoil(stalled, { cutAfter: 0, stall: true }, 2);
  desk.spoil(missing, { status: 404, body: '' });
  await desk.download(slow, stalled, missing);
  const message = await desk.demo.message(desk.source, 'Still there?');
  await desk.app.commands.resume();
  await desk.reaches(message, 'ready');
  expect(desk.item(slow).state).toBe('downloading');

  await desk.arrives(slow);
  expect(desk.tries(slow)).toHaveLength(1);
  await desk.reaches(stalled, 'download-failed');
  expect([stalled, missing].map((file) => desk.item(file).error.code)).toEqual(['timeout', 'not-found']);
  await desk.download(stalled, missing);
  for (const file of [stalled, missing]) await desk.arrives(file);
});

test('killing the proxy twice in a 50 MB download gives the exact file, with no byte fetched twice', async () => {
  const desk = await downloadDesk('proxy');
  const file = await desk.file(50 * MB);
  const pidFile = join(tempDir(), 'pid');
  await desk.open({ proxyCommand: ['sh', '-c', 'echo $$ >"$0"; exec "$@"', pidFile, ...PROXY_COMMAND] });
  desk.spoil(file, { cutAfter: 15 * MB, stall: true }, 2);
  await desk.download(file);
  for (const bytes of [15 * MB, 30 * MB]) {
    await desk.holds(bytes);
    process.kill(Number(readFileSync(pidFile, 'utf8')), 'SIGKILL');
  }
  await desk.arrives(file);
  expect(desk.tries(file).map(({ sentBytes }) => sentBytes)).toEqual([15 * MB, 15 * MB, file.size - 30 * MB]);
});

test('a pause and a restart keep what has arrived, and cancelling drops it', async () => {
  const desk = await downloadDesk('direct');
  const file = await desk.file(10_000);
  const items = [file.uuid];
  await desk.open();
  desk.spoil(file, { cutAfter: 1000, stall: true }, 3);
  await desk.download(file);
  await desk.holds(1000);
  await desk.app.commands.cancelDownload({ items });
  expect([desk.item(file).state, desk.stored('.partial')]).toEqual(['not-downloaded', []]);

  await desk.download(file);
  await desk.holds(1000);
  await desk.app.commands.pauseDownload({ items });
  expect(desk.item(file).state).toBe('paused');
  await desk.download(file);
  await desk.holds(2000);
  desk.app = await desk.app.reopen();
  await desk.app.sync();
  await desk.arrives(file);
  expect(desk.ranges(file)).toEqual([undefined, undefined, 'bytes=1000-', 'bytes=2000-']);
});

test('the command line pauses and cancels, and says when there was nothing to stop', async () => {
  const desk = await downloadDesk('direct');
  const file = await desk.file(1000);
  await desk.open();
  await desk.app.commands.signOut({});
  await desk.download(file);
  await desk.app.close();
  const tipdesk = await desk.demo.cli({ profile: desk.app.profile });
  const said = async (flag) => (await tipdesk.ok(['download', flag, file.uuid])).stderr;
  expect(await said('--pause')).toContain('1 download paused');
  expect(await said('--cancel')).toContain('1 download cancelled');
  expect(await said('--pause')).toContain('No download');
});

test('a file that cannot fit is refused before any request', async () => {
  const desk = await downloadDesk('direct');
  const file = await desk.file(1000);
  await desk.open();
  const free = vi.spyOn(FileStore.prototype, 'freeBytes').mockReturnValue(file.size);
  onTestFinished(() => free.mockRestore());
  await desk.download(file);
  await desk.reaches(file, 'download-failed');
  expect([desk.item(file).error.code, desk.tries(file)]).toEqual(['disk-full', []]);
});

test('S20: a disk that fills halfway says so, and the retry gives the exact file', async (context) => {
  const desk = await downloadDesk('direct');
  const file = await desk.file(2 * MB);
  await desk.open();
  const { files } = profilePaths(desk.app.profile);
  mountSmallDisk(context, files, 5);
  desk.spoil(file, () => writeFileSync(join(files, 'filler'), randomBytes(4 * MB)));
  await desk.download(file);
  await desk.reaches(file, 'download-failed');
  expect(desk.item(file).error.message).toContain('space ran out');
  expect(desk.stored('.sealed')).toEqual([]);
  const [held] = desk.stored('.partial');
  rmSync(join(files, 'filler'));
  await desk.download(file);
  await desk.arrives(file);
  expect(desk.ranges(file)).toEqual([undefined, `bytes=${held}-`]);
});

test('a sync finishes a file that is cut off again and again, as long as each try gains bytes', async () => {
  const desk = await downloadDesk('direct');
  const file = await desk.file(40_000);
  await desk.open();
  desk.spoil(file, { cutAfter: 1000 }, 35);
  expect(await desk.app.sync({ files: true })).toMatchObject({ error: null, failedItems: 0 });
  expect(desk.item(file).state).toBe('ready');
});
