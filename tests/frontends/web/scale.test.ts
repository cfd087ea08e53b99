import { expect, test } from 'vitest';
import { browserSuite, openInbox } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';

browserSuite('a large inbox', () => {
  test('only visible rows are in the document, and a star sends one row', async () => {
    const demo = await startDemo();
    for (let n = 1; n < 1000; n++) demo.raw(demo.source(), 'file', 'sealed');
    const long = demo.source('long story');
    for (let n = 0; n < 2000; n++) demo.raw(long, 'file', 'sealed');
    const { page, button, sees, open, received } = await openInbox(demo);
    await sees('1,000 sources');
    expect(await page.locator('.row').count()).toBeLessThan(20);

    received.length = 0;
    await page.locator('.row > [aria-pressed]').first().click();
    await page.locator('.row > [aria-pressed=true]').waitFor();
    const changes = received.flatMap(({ value }) => value.value?.changes ?? []);
    expect(changes.filter(({ value }) => value && 'starred' in value)).toMatchObject([{ op: 'update' }]);
    expect(JSON.stringify(received).length).toBeLessThan(10_000);

    await page.keyboard.type('/long');
    await page.locator('mark', { hasText: 'long' }).waitFor();
    await open('long story');
    await button('Go to the latest').click();
    await page.locator('[aria-posinset="2000"]').waitFor();
    expect(await page.locator('.item').count()).toBeLessThan(20);
  });
});
