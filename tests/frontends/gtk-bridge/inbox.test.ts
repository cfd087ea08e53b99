import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outbox } from '../../../projections/views/outbox.ts';
import { source as sourceView } from '../../../projections/views/source.ts';
import { sources } from '../../../projections/views/sources.ts';
import { browserSuite, openInbox } from '../../support/browser.ts';
import { readAsSource, startDemo } from '../../support/demo.ts';
import { DESKTOP_NEEDS, desktopOn, openDesktop } from '../../support/desktop.ts';
import { suiteNeeding } from '../../support/needs.ts';

async function heronIn(demo, text = 'From heron') {
  const heron = demo.source('heron');
  await demo.message(heron, text);
  return heron;
}

suiteNeeding('the desktop inbox', DESKTOP_NEEDS, () => {
  test('a journalist signs in, reads, replies, stars, downloads and saves', async () => {
    const demo = await startDemo();
    const heron = await heronIn(demo);
    await demo.file(heron, 'a_<b>&.txt', 'The ledger');
    const { app, home, ended, signIn, sees, click, press, type, picture, widgets } = await desktopOn(demo, {
      signIn: false,
    });
    const { username, passphrase, code } = demo.credentials();
    await signIn(username, passphrase, '000000');
    await sees(/^Sign-in refused/);
    await picture('refused');
    await signIn(code);
    await sees('2 unread');
    await picture('inbox');
    await click('heron');
    await sees('Seen by Jo March');
    expect((await widgets()).find(({ text }) => text === 'Send').enabled).toBe(false);

    await press('ctrl+r');
    await type('Thank you');
    await press('ctrl+Return');
    await expect.poll(() => demo.instance.replies.size).toBe(1);
    expect(await readAsSource([...demo.instance.replies.values()][0])).toBe('Thank you');
    await click('Star');
    await expect.poll(() => heron.starred).toBe(true);

    await click('Download');
    await click('Save…');
    await sees('Save an untrusted file?');
    await picture('save-warning');
    await click('Save file');
    await sees('Save');
    await picture('folder');
    await click('Save');
    await sees(`Saved as ${join(home, 'a_<b>&.txt')}`);
    await picture('saved');
    expect(readFileSync(join(home, 'a_<b>&.txt'), 'utf8')).toBe('The ledger');
    expect((await widgets()).filter(({ named }) => named === false)).toEqual([]);
    expect((await widgets()).flatMap(({ title }) => title ?? [])).toEqual(['Tipdesk']);
    expect(app.view(sourceView, { source: heron.uuid }).composition).toBe('');
    await press('ctrl+q');
    await ended;
    expect(existsSync(join(home, '.local/share/recently-used.xbel'))).toBe(false);
  });

  test('work done offline waits in the outbox, and typed text outlives a switch and the window', async () => {
    const demo = await startDemo();
    const heron = await heronIn(demo);
    await demo.message(demo.source('otter', { key: null }), 'From otter');
    const { app, ended, signIn, sees, lacks, click, press, type, picture } = await desktopOn(demo);
    await click('Menu');
    await picture('menu');
    await click('Sign out');
    await sees('Work offline');
    await picture('sign-in');
    await click('Work offline');
    await click('heron');
    await click('Reply to heron');
    await type('First');
    await click('Send');
    await sees('Waiting to be sent');
    await type('Half');
    await click('otter');
    await sees(/You cannot reply yet/);
    await picture('no-key');
    await click('heron');
    await sees('Half');
    await press('ctrl+o');
    await sees(/Goes out when Jo March signs in/);
    await picture('outbox');
    await press('Escape');
    await lacks(/Goes out when/);

    demo.refuseNextReply();
    await click('Sign in');
    const { passphrase, code } = demo.credentials();
    await picture('sign-in-again');
    await signIn(passphrase, code);
    await lacks('One-time code');
    await sees('Retry');
    await picture('failed');
    await click('Retry');
    await expect.poll(() => demo.instance.replies.size).toBe(1);
    await press('ctrl+question');
    await sees('Write a reply');
    await picture('shortcuts');
    await press('Escape');
    await lacks('Write a reply');
    await press('ctrl+r', 'End', 'exclam', 'ctrl+q');
    expect(await ended).toEqual([0, null]);
    expect(app.view(sourceView, { source: heron.uuid }).composition).toBe('Half!');
  });

  test('deleting asks first and can be undone, and what a source wrote stays text', async () => {
    const demo = await startDemo();
    const name = '<b>a_b</b> &amp;';
    const source = demo.source(name);
    await demo.message(source, `long ${'word '.repeat(19_999)}`);
    await demo.message(source, 'w'.repeat(600));
    await demo.message(source, '<i>_x</i>\0 & after');
    const { app, sees, lacks, click, press, picture, widgets } = await desktopOn(demo);
    await click(name);
    await sees('<i>_x</i>\ufffd & after');
    expect(Math.max(...(await widgets()).map(({ x }) => x))).toBeLessThan(1080);
    await click(/^long word/, '--repeat', 4, '--delay', 20, 5);
    await picture('long');
    await click(/^Read all 100.?000/);
    await sees('Whole text');
    await picture('whole-text');
    await press('Escape');
    await lacks('Whole text');

    await click('Conversation actions');
    await click('Delete source…');
    await sees('Delete 1 source?');
    await picture('delete');
    await click('Cancel');
    await lacks('Delete 1 source?');
    expect(app.view(outbox).filter(({ kind }) => kind !== 'seen')).toEqual([]);
    await click('Conversation actions');
    await click('Delete source…');
    await click('Delete 1 source');
    await sees('No sources yet');
    await picture('undo');
    await click('Undo');
    await sees('w'.repeat(600));
    await lacks('Undo');
    await click('Conversation actions');
    await click('Delete conversation…');
    await click('Delete conversation');
    await sees('Nothing in this conversation');
    await press('ctrl+z');
    await sees('w'.repeat(600));
    expect(demo.requests(/^DELETE/)).toEqual([]);
  });

  test('a download can be paused, and a source that the server deleted can be kept', async () => {
    const demo = await startDemo();
    const heron = await heronIn(demo);
    await demo.file(heron, 'slow.txt', 'Slow');
    const { app, signIn, sees, lacks, click, press, picture } = await desktopOn(demo, {
      settings: { remoteDeletion: 'ask' },
    });
    await click('heron');
    await sees('Seen by Jo March');
    demo.intercept(/download/, () => new Promise(() => {}));
    await click('Download');
    await sees(/^0 B of/);
    await picture('downloading');
    await click('Pause');
    await sees('Resume');
    await click('Cancel');
    await sees('Download');
    await click('Item actions');
    await picture('item-menu');
    await click('Delete…');
    await click('Delete');
    await sees('Deleting 1 item');
    await click('Undo');
    await sees('Encrypted file');

    demo.instance.deleteSource(heron);
    await press('F5');
    await click('Review');
    await click('Menu');
    await click('Dark');
    await picture('pending-dark');
    await click('Keep in archive');
    await sees('Nothing to review');
    expect(app.view(sources, { archived: true })).toHaveLength(1);
    await press('ctrl+e');
    await click('Unarchive and erase');
    await sees('This source is gone');

    demo.instance.accounts.expireTokens();
    await press('F5');
    await sees('Sign in again');
    await picture('expired');
    await click('Sign in again');
    const { passphrase, code } = demo.credentials();
    await signIn(passphrase, code);
    await lacks('Sign-in expired');
  });

  test('1,000 sources build a bounded number of rows, and a sync keeps the selection and the place', async () => {
    const demo = await startDemo();
    const made = Array.from({ length: 1000 }, () => demo.source());
    for (const source of made) demo.raw(source, 'file', 'sealed');
    const { app, sees, click, press, type, list, widgets, picture } = await desktopOn(demo);
    const names = async () =>
      (await widgets()).filter(({ text, x, y }) => /^source \d/.test(text) && x < 360 && y > 130 && y < 600);
    await sees(/^source \d/);
    // GTK keeps up to 200 rows around the visible ones, and a few for the focus and the selection.
    expect(await list()).toMatchObject({ length: 1000, built: expect.toSatisfy((rows) => rows <= 210) });
    await click((await names())[0].text, '--repeat', 30, '--delay', 5, 5);
    await expect.poll(async () => (await list()).scroll).toBeGreaterThan(1500);
    const [, neighbour, chosen] = (await names()).map(({ text }) => text);
    await click(chosen);
    await sees(`Reply to ${chosen}`);
    const { y } = await sees(neighbour);

    await heronIn(demo);
    await app.sync();
    await expect.poll(list).toMatchObject({ length: 1001, selected: chosen });
    expect((await sees(neighbour)).y).toBe(y);
    const moved = made.find(({ designation }) => designation === chosen);
    await demo.message(moved, 'More');
    await app.sync();
    await sees('More');
    expect(app.view(sources)[0].designation).toBe(chosen);
    expect((await list()).selected).toBe(chosen);
    expect((await list()).scroll).toBeGreaterThan(1500);

    // Enter opens the first match, also when that is the open source.
    await press('ctrl+f', 'Return');
    await sees(`Reply to ${chosen}`);
    expect((await list()).selected).toBe(chosen);
    await press('ctrl+f');
    await type('from her');
    await expect.poll(list).toMatchObject({ length: 1, selected: null });
    await picture('search');
    await press('Return');
    await sees('Reply to heron');
    await type('zz');
    await sees('No matches');
  });

  test('a long conversation opens at its end, and builds earlier items on request without moving', async () => {
    const demo = await startDemo();
    const heron = demo.source('heron');
    const files = Array.from({ length: 70 }, (_, n) => demo.raw(heron, 'file', 'x'.repeat(n + 1)));
    demo.instance.markSeen(demo.colleague, files);
    const { sees, lacks, click, picture } = await desktopOn(demo);
    const inView = (bytes) =>
      expect.poll(async () => (await sees(`${bytes} B · Not downloaded`)).y).toSatisfy((y) => y > 50 && y < 560);
    await click('heron');
    await sees(/^Seen by .* and /);
    await inView(70);
    await click(/^70 B/, '--repeat', 120, '--delay', 2, 4);
    await inView(21);
    await picture('earlier');
    await click('Show earlier (20 more)');
    await lacks(/^Show earlier/);
    await sees('1 B · Not downloaded');
    await inView(21);
  });

  browserSuite('beside the web inbox', () => {
    test('an action in either shows in the other', async () => {
      const demo = await startDemo();
      await heronIn(demo);
      const web = await openInbox(demo);
      const { sees, click, type } = await openDesktop(web.profile);
      await click('heron');
      await web.open('heron');
      await web.composer.fill('From the browser');
      await sees('From the browser');
      await web.composer.press('Control+Enter');
      await sees('Reply: From the browser');
      await click('Reply to heron');
      await type('From the window');
      await click('Send');
      await web.sees('Reply: From the window');
      await click('Star');
      await web.button('Unstar').click();
      await sees('Star');
    });
  });
});
