import { createMessage, encrypt } from 'openpgp';
import { expect, test } from 'vitest';
import { conversation } from '../../../projections/views/conversation.ts';
import { startDemo, submissionKey } from '../../support/demo.ts';
import { DESKTOP_NEEDS, desktopOn } from '../../support/desktop.ts';
import { suiteNeeding } from '../../support/needs.ts';

suiteNeeding('the desktop inbox off the usual path', DESKTOP_NEEDS, () => {
  test('a conversation opens at its first unread item, and only what is on show is marked seen', async () => {
    const demo = await startDemo();
    const heron = demo.source('heron');
    const files = Array.from({ length: 60 }, (_, n) => demo.raw(heron, 'file', 'x'.repeat(n + 1)));
    demo.instance.markSeen(demo.colleague, files.slice(0, 3));
    const { app, sees, click, picture } = await desktopOn(demo);
    const unread = () => app.view(conversation, { source: heron.uuid }).filter(({ unread }) => unread).length;
    await click('heron');
    await sees('7 unread');
    expect((await sees('Unread from here')).y).toSatisfy((y) => y > 40 && y < 150);
    await picture('first-unread');
    await click(/^5 B/, '--repeat', 130, '--delay', 2, 5);
    expect(unread()).toBe(7);
    await click('Show later (7 more)');
    await sees('60 B · Not downloaded');
    await expect.poll(unread).toBe(0);
    await sees('Show earlier (3 more)');
  }, 120_000);

  test('filters, retries, notices and a change of engine lose nothing', async () => {
    const demo = await startDemo();
    const [heron, otter, wren] = ['heron', 'otter', 'wren'].map((name) => demo.source(name));
    const message = await createMessage({ text: 'The ledger' });
    await demo.message(heron, await encrypt({ message, encryptionKeys: submissionKey }));
    await demo.file(heron, 'memo.txt', 'Memo');
    for (const source of [otter, wren]) await demo.message(source, 'Hello');
    await demo.reply(otter, 'Answered');
    const { app, listener, sees, lacks, click, press, type, list, texts, picture } = await desktopOn(demo);
    const { commands } = app;
    let filter = 'All';
    async function choose(name, length) {
      await click(filter);
      await click(name);
      filter = name;
      await expect.poll(list, { timeout: 15_000 }).toMatchObject({ length });
    }
    await commands.markSeen({ source: otter.uuid });
    await commands.star({ sources: [otter.uuid] });
    await choose('Starred', 1);
    await choose('Awaiting reply', 2);
    await choose('Unread', 2);
    await click('heron');
    await sees('Seen by Jo March');
    expect(await list()).toMatchObject({ length: 2, selected: 'heron' });
    await commands.archive({ sources: [otter.uuid] });
    await choose('Archived', 1);

    demo.intercept(/GET .*download/, () => ({ status: 404, body: '' }));
    await click('Download');
    await sees(/Download failed/);
    await picture('download-failed');
    await click('Retry');
    await sees('Save…');
    await click('Was encrypted twice');
    await sees(/^-----BEGIN PGP/);
    await picture('twice');
    expect((await sees('The ledger')).y).toBeGreaterThan(50);
    await click('Was encrypted twice');
    await lacks(/^-----BEGIN PGP/);

    await commands.pause();
    await commands.reply({ source: heron.uuid, text: 'Second thoughts' });
    await click('Discard…');
    await click('Discard reply');
    await lacks(/Second thoughts/);
    await commands.reply({ source: otter.uuid, text: 'Too late' });
    await commands.unarchive({ sources: [otter.uuid] });
    await commands.deleteSources({ sources: [wren.uuid] });
    demo.instance.deleteSource(otter);
    await demo.message(wren, 'Wait');
    await click('Resume');
    await sees(/^1 reply was not sent/);
    await sees(/^1 source wrote after/);
    await picture('notices');
    await click('Dismiss');
    await lacks(/^1 reply was not sent/);
    await click('Review');
    await sees('Keep source');
    await picture('source-wrote');
    await click('Keep source');
    await sees('The outbox is empty');
    await press('Escape');
    await lacks('The outbox is empty');
    expect(app.view(conversation, { source: wren.uuid }).map(({ text }) => text)).toContain('Wait');

    await click('Reply to heron');
    await type('Half');
    await listener.close();
    await app.close();
    await type(' and half');
    await sees('Sign in');
    await sees('Half and half');
    await click('Send');
    await sees('Waiting to be sent');
    await picture('handover');
    expect(await texts()).not.toContainEqual(expect.stringMatching(/has stopped/));
    expect(demo.instance.replies.size).toBe(0);
  }, 120_000);
});
