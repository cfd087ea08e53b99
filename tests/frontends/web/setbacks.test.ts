// The screens that appear when something is missing, slow or has failed: each passes axe, and its way out works.
import { expect, test } from 'vitest';
import { browserSuite, openInbox, violations } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';

browserSuite('setbacks in the web inbox', () => {
  test('each one says what happened, and can be retried or dismissed', async () => {
    const demo = await startDemo({ api: 'v1' });
    const inbox = await openInbox(demo, { signIn: false, expected: /WebSocket|RangeError/ });
    const { page, button, sees, sync, open } = inbox;
    const found = [];
    const check = async (name, text) => {
      await sees(text);
      found.push(...(await violations(page, name)));
    };

    await inbox.signIn({ ...demo.credentials(), passphrase: 'not the passphrase at all, no' });
    await page.getByRole('alert').waitFor();
    await check('sign-in-refused', 'One-time code');
    expect(await page.evaluate('document.activeElement.name')).toBe('code');
    let release = null;
    const held = new Promise((resolve) => {
      release = resolve;
    });
    demo.intercept(/GET .*sources/, (_request, handle) => held.then(() => handle()));
    await inbox.signIn();
    await check('first-sync', 'Fetching your sources');
    release();
    await check('empty', 'No sources yet');

    const heron = demo.source('quiet heron');
    demo.raw(heron, 'message', 'not OpenPGP');
    await demo.file(heron, 'memo.txt', 'Memo');
    await sync().catch(() => {});
    await open('quiet heron');
    await sees('Could not be decrypted');
    demo.intercept(/GET .*download/, (_request, handle) => ({ ...handle(), status: 404 }));
    await button('Download').click();
    await sees('Download failed');
    demo.refuseNextReply();
    await inbox.composer.fill('Thank you');
    await button('Send').click();
    await page.locator('[data-state=send-failed]').waitFor();
    await check('failures', 'Not sent');
    await page.getByRole('button', { name: /^Outbox/ }).click();
    await check('outbox-failed', 'oldest first');
    await button('Discard…').last().click();
    await check('discard', 'Discard this reply?');
    await button('Cancel').click();
    await button('Close').click();
    const retry = (item) => page.locator(item).getByRole('button', { name: 'Retry' }).click();
    await retry('[data-state=send-failed]');
    await page.locator('[data-kind=reply][data-state=ready]').waitFor();
    await retry('[data-kind=file]');
    await button('Save…').waitFor();
    const downloads = demo.requests(/download/).length;
    await retry('[data-kind=message]');
    await expect.poll(() => demo.requests(/download/).length).toBeGreaterThan(downloads);

    await inbox.menu('Pause syncing');
    await inbox.composer.fill('Are you there?');
    await button('Send').click();
    await sees('Waiting to be sent');
    demo.instance.deleteSource(heron);
    await button('Resume').click();
    await sees('This source is gone');
    await check('notice', '1 reply was not sent');
    await button('Dismiss').click();
    await page.locator('.banner').waitFor({ state: 'detached' });

    await page.evaluate('Intl.NumberFormat.prototype.__defineGetter__("format", () => { throw new RangeError() })');
    await button('Starred').click();
    await check('crash', 'has run into an error');
    await inbox.stopEngine();
    await button('Reload the page').click();
    await check('unreachable', 'is not answering');
    await inbox.startEngine();
    await button('Work offline').waitFor();
    expect(found).toEqual([]);
  }, 120_000);
});
