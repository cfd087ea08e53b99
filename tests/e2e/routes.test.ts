import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { conversation } from '../../projections/views/conversation.ts';
import { readAsSource, startDemo } from '../support/demo.ts';
import { downloadDesk } from '../support/downloads.ts';
import { suiteNeeding } from '../support/needs.ts';
import { MICROSOCKS, ROUTES, startHttp } from '../support/routes.ts';
import { tempDir } from '../support/temp.ts';

function testWholePath(route) {
  test(`${route}: a message is read, a reply is sent and a file is saved`, async () => {
    const demo = await startDemo();
    const source = demo.source('quiet heron');
    await demo.message(source, 'Grüße');
    const file = await demo.file(source, 'memo.txt', 'the memo');
    const tipdesk = await demo.cli({ settings: await ROUTES[route](demo.url) });
    expect(await tipdesk.sync('--files')).toMatchObject({ status: 0 });
    const app = await demo.engine({ profile: tipdesk.profile });
    expect(app.view(conversation, { source: source.uuid })[0].text).toBe('Grüße');
    expect(readFileSync(await app.commands.save({ item: file.uuid, directory: tempDir() }), 'utf8')).toBe('the memo');
    await app.commands.reply({ source: source.uuid, text: 'Danke schön' });
    expect(await app.sync()).toMatchObject({ error: null, unsentActions: 0 });
    expect(await readAsSource([...source.items].at(-1))).toBe('Danke schön');
  });
}

function testOneOrigin(route) {
  test(`${route}: neither a redirect nor a listed URL leads to another origin`, async () => {
    const other = await startHttp();
    const desk = await downloadDesk(route, { everything: true });
    const file = await desk.file(1000);
    const misleading = (_request, handle) => {
      const answer = handle();
      if (typeof answer.body !== 'string') return answer;
      return { ...answer, body: answer.body.replaceAll('"/api/', `"${other.url}/api/`) };
    };
    desk.demo.intercept(/./, misleading, Infinity);
    await desk.open({ downloadRetryLimit: 0 });
    const redirect = (handle) => ({ status: 307, headers: { ...handle().headers, location: other.url } });
    desk.spoil(file, redirect);
    await desk.download(file);
    await desk.reaches(file, 'download-failed');
    expect(desk.item(file).error.message).toContain('redirect');
    await desk.download(file);
    await desk.arrives(file);

    desk.demo.intercept(/./, (_request, handle) => ({ ...handle(), ...redirect(handle) }), Infinity);
    expect((await desk.app.sync()).error.message).toContain('redirect');
    expect(other.seen).toEqual([]);
  });
}

testWholePath('proxy');
testWholePath('qrexec');
testOneOrigin('direct');
testOneOrigin('proxy');

suiteNeeding('SOCKS5', { microsocks: MICROSOCKS }, () => {
  testWholePath('socks');
  testOneOrigin('socks');

  test('socks: a stall on a kept-alive connection is noticed', async () => {
    const desk = await downloadDesk('socks', { stallMs: 1500, budgetMs: 600_000 });
    const [first, second] = [await desk.file(1000), await desk.file(10_000)];
    await desk.open();
    await desk.download(first);
    await desk.arrives(first);
    desk.spoil(second, { cutAfter: 1000, stall: true }, 2);
    await desk.download(second);
    await desk.arrives(second);
    expect(desk.ranges(second)).toEqual([undefined, 'bytes=1000-', 'bytes=2000-']);
  });
});
