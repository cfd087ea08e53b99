import { expect, test } from 'vitest';
import { browserSuite, openInbox, violations } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';

browserSuite('accessibility', () => {
  test('axe finds nothing on any screen, in either theme', async () => {
    const demo = await startDemo();
    const [heron, otter] = [demo.source('quiet heron'), demo.source('brisk otter')];
    await demo.message(otter, 'Please forget me');
    demo.instance.deleteItem(await demo.message(heron, 'Deleted'));
    await demo.reply(heron, 'Can you send the memo?');
    await demo.file(heron, 'memo.txt', 'Memo');
    const account = { ...demo.credentials(), sourceUrl: demo.url };
    const inbox = await openInbox(demo, {
      signIn: false,
      account,
      settings: { remoteDeletion: 'ask' },
      expected: /403/,
    });
    const { page, button } = inbox;
    const found = [];
    const check = async (name, text, closes = false) => {
      await inbox.sees(text);
      found.push(...(await violations(page, name)));
      if (closes) await page.keyboard.press('Escape');
    };

    await check('sign-in', 'Demo account');
    await button('Sign in to the demo').click();
    await check('list', 'Up to date');
    demo.instance.deleteSource(otter);
    await inbox.sync();
    await inbox.open('brisk otter');
    await check('pending-deletion', 'Keep in archive');
    await inbox.open('quiet heron');
    await page.keyboard.press('d');
    await button('Save…').click();
    await check('save', 'untrusted', true);
    await inbox.menu('Pause syncing');
    await inbox.composer.fill('Thank you');
    await button('Send').click();
    await check('draft', 'Waiting to be sent', true);
    await page.keyboard.press('o');
    await check('outbox', 'oldest first', true);
    await page.keyboard.press('?');
    await check('shortcuts', 'Single keys', true);
    await page.getByRole('button', { name: /^Menu/ }).click();
    await check('menu', 'Theme', true);
    await button('Resume').click();
    await page.getByLabel('Select quiet heron').check();
    await button('Delete…').click();
    await button('Delete 1 source').click();
    await check('undo', 'Deleting 1 source');
    demo.instance.accounts.expireTokens();
    await inbox.sync().catch(() => {});
    await check('expired', 'Demo account');
    await page.evaluate('location.hash = "wrong"');
    await check('refused', 'does not open');
    expect(found).toEqual([]);
  });
});
