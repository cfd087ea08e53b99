import { expect, test } from 'vitest';
import { connect } from '../../../engine/channel/connect.ts';
import { parseChangelog } from '../../../frontends/web/page/updates/changelog.ts';
import { browserSuite, openInbox, violations } from '../../support/browser.ts';
import { startDemo } from '../../support/demo.ts';
import { hostileChangelog, RELEASE, startFeed } from '../../support/feed.ts';

async function launched(feed, times) {
  const inbox = await openInbox(await startDemo(), { settings: { updateFeed: feed.url } });
  const client = await connect({ profile: inbox.profile });
  for (let launch = 0; launch < times; launch++) await client.api.inboxLaunched();
  await client.close();
  return inbox;
}

test('a changelog that is nested without end is still shown', () => {
  const blocks = parseChangelog(`${'>'.repeat(19_000)} deep`);
  expect(blocks.at(-1).spans.at(-1).text).toMatch(/deep$/);
});

test('a long address is not repeated whole each time that it is cited', () => {
  const [{ spans }] = parseChangelog(`[a] [a]\n\n[a]: https://example.org/${'x'.repeat(10_000)}`);
  expect(spans.map(({ text }) => text).join('')).toMatch(/^(a \(https:.{294}…\) ?){2}$/);
});

browserSuite('update notices', () => {
  test('after a yes, a release waits in the menu, and its changelog can run and load nothing', async () => {
    const feed = await startFeed();
    feed.answer = { ...RELEASE, body: hostileChangelog(feed.url) };
    const { page, button, sees, menu } = await launched(feed, 2);
    await sees('Check for new versions');
    const found = await violations(page, 'update-question');
    expect(feed.requests).toEqual([]);
    await button('Check for updates').click();
    await page.getByRole('button', { name: /^Menu.*New version available/ }).click();
    expect(await page.getByRole('dialog').count()).toBe(0);
    found.push(...(await violations(page, 'update-menu')));
    await page.getByRole('menuitem', { name: 'New version available' }).click();
    const changelog = page.getByRole('region', { name: 'Changelog' });
    const text = await changelog.textContent();
    expect(text).toContain('• Faster sync & calmer <code>');
    expect(text).toContain('Notes (https://example.org/notes)');
    expect(text).toContain('<script>');
    expect(text).not.toContain('\u202e');
    const tags = await changelog.locator('*').evaluateAll((all) => all.map(({ localName }) => localName));
    expect(new Set(tags)).toEqual(new Set(['h3', 'p', 'strong', 'em', 'code', 'pre']));
    expect([...found, ...(await violations(page, 'update-release'))]).toEqual([]);
    await page.keyboard.press('Escape');
    await menu('Check for updates');
    await button('Menu: Jo March').waitFor();
    expect(feed.requests).toHaveLength(1);
  });

  test('without a feed, the menu says why there is no switch', async () => {
    const { page } = await launched({}, 2);
    await page.getByRole('button', { name: /^Menu/ }).click();
    await page.getByText('Update checks are off: no feed is set').waitFor();
    expect(await page.getByText('Check for updates').count()).toBe(0);
  });

  test('the switch starts a check, whose error can be copied', async () => {
    const { page, button, sees, menu } = await launched(
      await startFeed((response) => response.writeHead(503).end()),
      1,
    );
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await menu('Check for updates');
    await page.getByRole('button', { name: /^Menu.*Update error/ }).waitFor();
    await menu('Update error');
    await button('Copy the error').click();
    await sees('Copied');
    expect(await page.evaluate('navigator.clipboard.readText()')).toContain('HTTP 503');
    expect(await violations(page, 'update-error')).toEqual([]);
  });
});
