import { expect, test } from 'vitest';
import { search } from '../../../projections/views/search.ts';
import { source as sourceView } from '../../../projections/views/source.ts';
import { browserSuite, openInbox, violations } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';

browserSuite('working through the list', () => {
  test('sorting, selecting, searching, archiving and deleting act on what is shown', async () => {
    let time = Date.parse('2025-03-04T02:30:00.123Z') - 60_000;
    const demo = await startDemo({ now: () => time });
    const made = {};
    for (const name of ['cedar', 'aspen', 'birch']) {
      time += 60_000;
      made[name] = demo.source(name);
      for (const text of ['The budget', 'A second budget', `From ${name}`]) await demo.message(made[name], text);
    }
    const { page, button, sees, names, view, composer, open } = await openInbox(demo, {
      timezoneId: 'Etc/GMT+8',
    });
    const press = (key) => page.keyboard.press(key);
    const row = (name) => view(sourceView, { source: made[name].uuid });
    const found = [];
    const check = async (name, text) => {
      await sees(text);
      found.push(...(await violations(page, name)));
    };

    await expect.poll(names).toEqual(['birch', 'aspen', 'cedar']);
    await button('Newest first').press('Enter');
    await page.getByText('By designation').press('Enter');
    await expect.poll(names).toEqual(['aspen', 'birch', 'cedar']);
    await page.getByLabel('Select aspen').click();
    await page.getByLabel('Select cedar').click({ modifiers: ['Shift'] });
    await sees('3 selected');
    await press('#');
    await check('delete', 'This deletes 9 messages');
    await press('Escape');
    await page.getByRole('alertdialog').waitFor({ state: 'detached' });
    await press('Escape');

    expect(view(search, { text: 'budget', perSource: 1 })).toHaveLength(3);
    await page.keyboard.type('/budget');
    await expect.poll(() => page.locator('mark').count()).toBe(3);
    await page.evaluate('Object.defineProperty(document, "visibilityState", { value: "hidden", configurable: true })');
    await press('Enter');
    await page.locator('[data-found=true]', { hasText: 'A second budget' }).waitFor();
    await check('search', 'Unread from here');
    expect(row('aspen').unread).toBe(true);
    await page.evaluate('delete document.visibilityState; document.dispatchEvent(new Event("visibilitychange"))');
    await expect.poll(() => row('aspen').unread).toBe(false);
    await page.keyboard.type('/zebra');
    await check('no-match', 'No matches');
    await press('Escape');

    // Reading a source takes it out of "Unread", and the keys go on meaning it.
    await button('Unread').click();
    await expect.poll(names).toEqual(['birch', 'cedar']);
    await open('birch');
    await expect.poll(names).toEqual(['cedar']);
    await press('e');
    await button('Unarchive').click();
    await button('Archive').waitFor();
    await button('Archive').blur();
    await press('ArrowDown');
    await press('Enter');
    await sees('Last wrote 3 Mar 2025, 18:30'); // S22
    await button('All').click();
    await page.locator('.row-open', { hasText: 'cedar' }).press('ArrowUp');
    await press('Enter');
    await page.getByRole('heading', { name: 'birch' }).waitFor();

    await button('Item actions').first().press('Enter');
    await page.getByRole('menuitem', { name: 'Delete…' }).press('Enter');
    await button('Delete').press('Enter');
    await expect.poll(() => page.locator('.item').count()).toBe(2);
    await button('Conversation actions').press('Enter');
    await check('conversation-menu', 'Print transcript…');
    await page.getByText('Delete conversation…').press('Enter');
    await button('Delete conversation').press('Enter');
    await check('emptied', 'Nothing in this conversation');

    // With its timer held back, only the unloading can save the text.
    await page.evaluate('window.setTimeout = () => 1');
    await composer.fill('Typed just now');
    await page.reload();
    await expect.poll(() => row('birch').composition).toBe('Typed just now');
    expect(found).toEqual([]);
  }, 120_000);
});
