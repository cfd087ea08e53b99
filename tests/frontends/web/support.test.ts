import { expect, onTestFinished, test } from 'vitest';
import { startInbox } from '../../../frontends/web/server/inbox.ts';
import { readJournalFile } from '../../../tools/journal/reader.ts';
import { Timeline } from '../../../tools/journal/timeline.ts';
import { browserSuite, openInbox, openPage, violations } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';
import { journalFixture } from '../../support/journals.ts';

async function twoSources() {
  const demo = await startDemo();
  const [answered, waiting] = [demo.source('quiet heron'), demo.source('loud wren')];
  await demo.message(answered, 'Are you there?');
  await demo.reply(answered, 'Yes');
  await demo.message(waiting, 'Hello');
  return openInbox(demo);
}

browserSuite('support in the inbox', () => {
  test('"Awaiting reply" lists a source until it is answered', async () => {
    const { page, button, names, open, composer, sees } = await twoSources();
    await open('loud wren');
    await button('Awaiting reply').click();
    await expect.poll(names).toEqual(['loud wren']);

    await composer.fill('Hello to you');
    await page.keyboard.press('Control+Enter');
    await sees('Nobody is waiting');
  });

  test('"Save diagnostics" downloads a redacted journal and names the open source in it', async () => {
    const { page, button, open, menu, sees } = await twoSources();
    await open('quiet heron');
    await menu('Save diagnostics…');
    await sees('It lacks');
    const [download] = await Promise.all([page.waitForEvent('download'), button('Save the file').click()]);
    const pseudonym = await page.locator('.diagnostics code').textContent();

    const file = await readJournalFile(await download.path());
    expect(file).toMatchObject({ redacted: true, damage: null });
    expect(file.entries.find(({ kind }) => kind === 'reply').source).toBe(pseudonym);
    expect(download.suggestedFilename()).toBe('tipdesk-diagnostics.jsonl');
    expect(await violations(page, 'diagnostics')).toEqual([]);
    await button('Done').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  });

  test('a journal opens read-only, and its views follow the timeline both ways', async () => {
    const file = await readJournalFile(journalFixture('refused-reply'));
    const timeline = new Timeline(file);
    const server = await startInbox({
      port: 0,
      openLink: async () => timeline.openLink(),
      context: () => ({ demo: null }),
    });
    onTestFinished(server.close);
    const { page, button, names, sees, composer } = await openPage(server.url);
    const slider = page.getByRole('slider', { name: 'Timeline' });
    const drafts = () => page.locator('.item[data-draft=true]').count();

    await page.getByRole('button', { name: /looping-action/ }).click();
    await sees(/^Event \d+: ReplyQueued/);
    await expect.poll(drafts).toBe(1);
    await button('Next event').click();
    await button('Go to the end').click();
    await expect.poll(drafts).toBe(2);
    expect([await composer.count(), await button('Retry').count(), await button('Sign in').count()]).toEqual([0, 0, 0]);
    expect(await violations(page, 'replay')).toEqual([]);
    await page.keyboard.press('s');
    await sees('nothing can be changed');

    await slider.press('Home');
    await sees('Not in the list at this point');
    expect(await names()).toEqual([]);
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('ArrowRight');
    await sees(`Event 2: ${file.entries[1].type}`);

    const { x, y, width, height } = await slider.boundingBox();
    await page.mouse.move(x + 20, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width, y + height / 2, { steps: 10 });
    await page.mouse.up();
    await expect.poll(drafts).toBe(2);
  });
});
