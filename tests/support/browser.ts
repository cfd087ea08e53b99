// The web inbox in Chromium, on an engine in this thread. A test fails if its page logs an error, breaks its content
// security policy or contacts another origin.
import { createRequire } from 'node:module';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { openLink } from '../../engine/channel/connect.ts';
import { listen } from '../../engine/channel/listen.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { startInbox } from '../../frontends/web/server/inbox.ts';
import { launchChromium } from '../../tools/chromium.ts';
import { findProgram, suiteNeeding } from './needs.ts';

const chromium = findProgram('chromium');
let browser = null;

export const browserSuite = (name, suite) =>
  suiteNeeding(name, { chromium }, () => {
    beforeAll(async () => {
      browser = await launchChromium(chromium);
    });
    afterAll(() => browser.close());
    suite();
  });

/** A tab on a running inbox. `expected` matches the errors that the test provokes. */
export async function openPage(url, { expected = /^$/, credentials, timezoneId } = {}) {
  const context = await browser.newContext({ viewport: { width: 1024, height: 600 }, locale: 'en-GB', timezoneId });
  const [faults, received] = [[], []];
  context.setDefaultTimeout(Number(process.env.TIPDESK_BROWSER_WAIT_MS ?? 30_000));
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('request', (sent) => sent.url().startsWith(new URL(url).origin) || faults.push(sent.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults.filter((fault) => !expected.test(fault))).toEqual([]);
  });

  async function newTab(address = url) {
    const page = await context.newPage();
    page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => received.push(JSON.parse(payload))));
    await page.goto(address);
    const button = (name) => page.getByRole('button', { name, exact: true });
    return {
      page,
      button,
      composer: page.getByRole('textbox', { name: 'Reply' }),
      sees: (text) => page.getByText(text).first().waitFor(),
      names: () => page.locator('.row-name').allTextContents(),
      async open(name) {
        await page.locator('.row-open', { hasText: name }).click();
        await page.getByRole('heading', { name }).waitFor();
      },
      async menu(item) {
        await page.getByRole('button', { name: /^Menu/ }).click();
        await page.getByText(item, { exact: true }).click();
      },
      async signIn({ username, passphrase, code } = credentials()) {
        await page.getByLabel('Username').fill(username);
        await page.getByLabel('Passphrase').fill(passphrase);
        await page.getByLabel('One-time code').fill(code);
        await page.keyboard.press('Enter');
      },
    };
  }

  return {
    ...(await newTab()),
    url,
    newTab,
    /** Every message that the pages have had from the channel. */
    received,
  };
}

/** Without `signIn`, the page is left on the sign-in screen. */
export async function openInbox(demo, { signIn = true, settings, expected, account = null, timezoneId } = {}) {
  let app = await demo.engine({ settings });
  const { profile } = app;
  let listener = await listen(app.engine, profilePaths(profile).socket);
  const server = await startInbox({ port: 0, openLink: () => openLink(profile), context: () => ({ demo: account }) });
  onTestFinished(async () => {
    server.close();
    await listener.close();
  });
  if (signIn) await app.sync();

  return {
    profile,
    ...(await openPage(server.url, { expected, timezoneId, credentials: demo.credentials })),
    sync: () => app.sync(),
    view: (...args) => app.view(...args),
    stopEngine: () => listener.close().then(app.close),
    async startEngine() {
      app = await app.reopen();
      listener = await listen(app.engine, profilePaths(profile).socket);
    },
  };
}

/** What axe finds in both themes. With TIPDESK_SCREENSHOTS set to a folder, it leaves a picture of each there. */
export async function violations(page, name) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(createRequire(import.meta.url)('axe-core').source);
  const found = [];
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const folder = process.env.TIPDESK_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${name}-${colorScheme}.png`, caret: 'initial' });
    const result = await page.evaluate('axe.run({ preload: false, resultTypes: ["violations"] })');
    found.push(...result.violations.map(({ id, nodes }) => `${name}, ${colorScheme}: ${id} at ${nodes[0].target}`));
  }
  return found;
}
