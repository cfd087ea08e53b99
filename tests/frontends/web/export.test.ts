import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportJobs } from '../../../projections/views/export-jobs.ts';
import { browserSuite, openInbox, violations } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';
import { contentsOf, MEMO, PASSPHRASE, QUBES, standIns, TRANSCRIPT, unpacked } from '../../support/export.ts';

browserSuite('export and print in the web inbox', () => {
  test('a job starts only when it can, once, and its ending is shown', async () => {
    const stand = standIns();
    const demo = await startDemo();
    const heron = demo.source('quiet heron');
    await demo.message(heron, 'See the memo.');
    await demo.file(heron, 'memo.txt', 'the figures');
    await demo.file(heron, 'later.txt', 'more');
    await demo.message(demo.source('brisk otter'), 'Hello');
    const inbox = await openInbox(demo, { settings: QUBES, expected: /WebSocket/ });
    const { page, button, sees, view } = inbox;
    const states = () => view(exportJobs).map(({ state }) => state);
    const check = async (name, text) => {
      await sees(text);
      expect(await violations(page, name)).toEqual([]);
    };
    await inbox.open('quiet heron');
    await button('Download').first().click();
    await button('Save…').waitFor();

    stand.set('answer', 'NO_DEVICE_DETECTED');
    await button('Conversation actions').click();
    await page.getByText('Export conversation…').click();
    await sees('item 3 (file): not downloaded');
    await check('export-missing', 'No drive was found');
    expect(await button('Export').isDisabled()).toBe(true);
    stand.unset('answer');
    const passphrase = page.getByLabel('Drive passphrase');
    await passphrase.waitFor();
    expect(await button('Export').isDisabled()).toBe(true);
    await page.keyboard.type('wrong\n');
    await sees('did not unlock');
    expect(await passphrase.inputValue()).toBe('');
    await check('export-locked', 'The drive is locked');
    await passphrase.fill(PASSPHRASE);
    expect(await page.content()).not.toContain(PASSPHRASE);
    stand.set('hold-disk');
    await button('Export').dblclick();
    await check('export-running', 'The job goes on');
    stand.unset('hold-disk');
    await check('export-done', 'You can remove it');
    await button('Done').click();
    expect(states()).toEqual(['done', 'failed']);
    expect(Object.keys(contentsOf(stand.path('received'))).sort()).toEqual([MEMO, TRANSCRIPT]);

    // A restart ends the job and does not repeat it.
    stand.set('hold-printer');
    await page.locator('.item', { hasText: 'memo.txt' }).getByLabel('Item actions').click();
    await page.getByText('Print…').click();
    await check('print-ready', 'A printer seems');
    await button('Print').click();
    await stand.written('printer-begun');
    await inbox.stopEngine();
    await inbox.startEngine();
    await page.getByRole('dialog', { name: 'Printing interrupted' }).getByText('memo.txt').waitFor();
    await check('print-failed', 'has not repeated it');
    await button('Dismiss').click();

    await page.keyboard.press('p');
    await button('Print').click();
    await button('Hide').click();
    await check('print-notice', 'Printing · quiet heron');
    await button('Stop').click();
    await sees('Printing stopped');
    await button('Dismiss').click();

    await page.getByLabel('Select all').check();
    await button('Export…').click();
    await page.getByLabel('Archive file').check();
    await check('export-archive', '2 transcripts and 1 file');
    const [saved] = await Promise.all([page.waitForEvent('download'), button('Save archive').dblclick()]);
    expect(unpacked(readFileSync(await saved.path()))).toMatchObject({
      [MEMO]: 'the figures',
      'export_data/brisk otter/transcript.txt': expect.stringContaining('> Hello'),
    });
    await button('Done').click();
    expect(states()).toEqual(['done', 'cancelled', 'interrupted', 'done', 'failed']);
    await expect.poll(() => view(exportJobs).every(({ dismissed }) => dismissed)).toBe(true);
  }, 120_000);
});
