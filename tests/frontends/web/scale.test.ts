import { expect, test } from 'vitest';
import { browserSuite, openInbox } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';

browserSuite('a large inbox', () => {
  test('only visible rows are in the document, and a star sends one row', async () => {
    const demo = await startDemo();
    for (let n = 1; n < 1000; n++) demo.raw(demo.source(), 'file', 'sealed');
    const long = demo.source('long story');
    for (let n = 0; n < 2000; n++) demo.raw(long, 'file', 'sealed');
    const { page, button, sees, open, received, sync } = await openInbox(demo);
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
    await sees('Unread from here');
    await button('Go to the latest').click();
    await page.locator('[aria-posinset="2000"]').waitFor();
    expect(await page.locator('.item').count()).toBeLessThan(20);

    // Rows are measured as they come into view, which must not move those that are being read.
    const top = async (place) => (await page.locator(`.timeline [aria-posinset="${place}"]`).boundingBox()).y;
    const scrollBy = (pixels) =>
      page.locator('.timeline').evaluate(async (node, by) => {
        node.scrollBy(0, by);
        for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
      }, pixels);
    await scrollBy(0);
    for (let place = 1998; place > 1990; place--) {
      const before = await top(place);
      await scrollBy(-100);
      expect(Math.abs((await top(place)) - before - 100)).toBeLessThan(2);
    }
    const reading = await top(1990);
    await demo.message(long, `${'A long account. '.repeat(6250).slice(0, -7)}The end`);
    await sync();
    await page.locator('[aria-setsize="2001"]').first().waitFor();
    await scrollBy(0);
    expect(await top(1990)).toBe(reading);

    // The way to the end is offered inside one long message too.
    await page.keyboard.press('End');
    await sees('The end');
    await button('Go to the latest').waitFor({ state: 'detached' });
    await scrollBy(-5000);
    await button('Go to the latest').waitFor();
    await page.keyboard.press('Home');
    await page.locator('.timeline [aria-posinset="1"]').waitFor();
  }, 120_000);
});
