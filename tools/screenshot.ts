// Makes docs/inbox.png from `tipdesk demo`. Run it with `npm run screenshot`; it needs `chromium` on the path.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { launchChromium } from './chromium.ts';

const browser = await launchChromium(execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim());
const demo = spawn(process.execPath, ['dist/frontends/cli/main.js', 'demo', '--no-open'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const [url] = await once(createInterface(demo.stdout), 'line');
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, locale: 'en-GB' });
  await page.goto(url);
  await page.getByRole('button', { name: 'Sign in to the demo' }).click();
  await page.getByText('Last synced').waitFor();
  const withFiles = page.locator('.row-open', { has: page.getByRole('img', { name: /file/ }) });
  await withFiles.first().click();
  await page.locator('.item').first().waitFor();
  // Opening the conversation puts a mark in the outbox, a moment after its items appear.
  await page.locator('.row[data-open=true][data-unread=false]').waitFor();
  await page.locator('.item footer', { hasText: 'Seen by' }).first().waitFor();
  await page.locator('.count').waitFor({ state: 'detached' });
  await page.getByText('Up to date').waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: 'docs/inbox.png' });
} finally {
  demo.kill('SIGINT');
  await browser.close();
}
