import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { source as sourceView } from '../../../projections/views/source.ts';
import { sources } from '../../../projections/views/sources.ts';
import { browserSuite, openInbox } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';

async function inboxWith(names, options) {
  const demo = await startDemo();
  const made = names.map((name) => demo.source(name));
  for (const source of made) await demo.message(source, `From ${source.designation}`);
  return { demo, made, ...(await openInbox(demo, options)) };
}

browserSuite('the web inbox', () => {
  test('reading marks seen, the divider stays, and the browser keeps nothing', async () => {
    const { page, url, signIn, open, sees, view } = await inboxWith(['heron'], { signIn: false });
    await signIn();
    await open('heron');
    await sees('Seen by Jo March');
    await sees('Unread from here');
    expect(view(sources)[0].unread).toBe(false);
    const kept = await page.evaluate('[location.href, document.title, localStorage.length, sessionStorage.length]');
    expect(kept).toEqual([url, 'Tipdesk', 0, 0]);
  });

  test('a reply written offline is sent once after signing in, and leaves no composition', async () => {
    const { demo, made, page, menu, button, open, composer, sees, signIn, view } = await inboxWith(['heron']);
    await menu('Sign out');
    await button('Work offline').click();
    await open('heron');
    await composer.fill('Thank you');
    await composer.press('Control+Enter');
    await sees('Waiting to be sent');
    await button('Sign in').click();
    await signIn();
    await page.locator('.item[data-kind=reply][data-state=ready]').waitFor();
    expect(demo.requests(/POST.*replies/)).toHaveLength(1);
    expect(view(sourceView, { source: made[0].uuid }).composition).toBe('');
  });

  test('typed text stays under its source, and a sync moves neither focus nor place (S10)', async () => {
    const { demo, made, page, open, composer, sync, sees } = await inboxWith(['heron', 'otter']);
    await open('heron');
    await composer.fill('Half');
    await open('otter');
    expect(await composer.inputValue()).toBe('');
    await open('heron');
    await page.keyboard.type('r a');
    await demo.message(made[0], 'One more thing');
    await demo.message(made[1], 'And here');
    await sync();
    await page.locator('.item', { hasText: 'One more thing' }).waitFor();
    await sees('And here');
    await page.keyboard.type(' reply');
    expect(await composer.inputValue()).toBe('Half a reply');
  });

  test('only listed sources are selected and deleted, and a deletion can be undone (S5)', async () => {
    const { page, button, names, sees } = await inboxWith(['a', 'b', 'c', 'd', 'e']);
    await button('Star c').click();
    await page.getByLabel('Select all').check();
    await button('Starred').click();
    await sees('1 selected');
    await button('Delete…').click();
    await button('Delete 1 source').click();
    await button('All').click();
    await expect.poll(async () => (await names()).sort()).toEqual(['a', 'b', 'd', 'e']);
    await button('Undo').click();
    await sees('5 sources');
  });

  test('a message is shown as typed, and a long word wraps (S23)', async () => {
    const { demo, made, page, open, sync } = await inboxWith(['heron']);
    const text = `<b>a</b> & "b"\n\n\n${'w'.repeat(600)}`;
    await demo.message(made[0], text);
    await sync();
    await open('heron');
    const shown = page.locator('.item-text', { hasText: 'www' });
    expect(await shown.innerText()).toBe(text);
    expect(await shown.evaluate((node) => node.scrollWidth <= node.clientWidth)).toBe(true);
    expect((await page.locator('.row-preview').boundingBox()).height).toBeLessThan(25);
  });

  test('a file is downloaded, and saved only after a warning', async () => {
    const { demo, made, page, open, sync, button, sees } = await inboxWith(['heron']);
    await demo.file(made[0], 'memo.html', 'x'.repeat(2048));
    await sync();
    await open('heron');
    await button('Download').click();
    await sees('2 KiB');
    await button('Save…').click();
    const [saved] = await Promise.all([page.waitForEvent('download'), button('Save file').click()]);
    expect([saved.suggestedFilename(), readFileSync(await saved.path(), 'utf8')]).toEqual([
      'memo.html',
      'x'.repeat(2048),
    ]);
  });

  test('text typed while the engine is down survives its restart, and reaches a second tab', async () => {
    const inbox = await inboxWith(['heron'], { expected: /WebSocket/ });
    const other = await inbox.newTab();
    await other.open('heron');
    await inbox.open('heron');
    await inbox.stopEngine();
    await inbox.sees('Reconnecting');
    await inbox.composer.fill('Still here');
    await inbox.startEngine();
    await expect.poll(() => other.composer.inputValue()).toBe('Still here');
  });

  test('an expired sign-in asks again without taking the focus or the text', async () => {
    const { demo, page, open, composer, sync, button, signIn, sees } = await inboxWith(['heron']);
    await open('heron');
    await composer.fill('Half');
    demo.instance.accounts.expireTokens();
    await sync().catch(() => {});
    await sees('Sign-in expired');
    await page.keyboard.type(' more');
    await button('Sign in again').click();
    await signIn();
    await sees('Up to date');
    expect(await composer.inputValue()).toBe('Half more');
  });

  test('a slow download shows progress, and can be paused, resumed and cancelled', async () => {
    const { demo, made, page, open, sync, button } = await inboxWith(['heron']);
    await demo.file(made[0], 'scan.bin', randomBytes(2 ** 20));
    await sync();
    await open('heron');
    demo.server.switches.bytesPerSecond = 20_000;
    await button('Download').click();
    await page.getByRole('progressbar', { name: 'Download progress' }).waitFor();
    for (const name of ['Pause', 'Resume', 'Cancel']) await button(name).click();
    await expect.poll(() => page.locator('.file-facts').textContent()).toBe('1 MiB · Not downloaded');
  });

  test('a deletion stops and asks if the source wrote while its confirmation was open', async () => {
    const { demo, made, page, open, sync, button, sees, names } = await inboxWith(['heron']);
    await open('heron');
    await page.keyboard.press('#');
    await sees('Delete 1 source?');
    await demo.message(made[0], 'Wait');
    await sync();
    await sees('Wait');
    await button('Delete 1 source').click();
    await button('Review').click();
    await button('Keep source').click();
    await expect.poll(names).toEqual(['heron']);
  });
});
