import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { connect, openLink } from '../../../engine/channel/connect.ts';
import { startInbox } from '../../../frontends/web/server/inbox.ts';
import { startDemo } from '../../support/demo.ts';
import { findProgram, suiteNeeding } from '../../support/needs.ts';
import { armored, encrypted, strangerKey } from '../../support/pgp.ts';
import { onQubes } from '../../support/qubes.ts';

const executablePath = findProgram('chromium');

suiteNeeding('items encrypted twice, in a browser', { chromium: executablePath }, () => {
  test('they are marked, can be had as received, and open in a disposable VM', async () => {
    const qubes = onQubes();
    const demo = await startDemo();
    const source = demo.source('quiet heron');
    await demo.message(source, await armored('The ledger is attached.'));
    await demo.message(source, await armored('x', { encryptionKeys: strangerKey }));
    await demo.file(source, 'ledger.csv.gpg', await encrypted('a,b'));
    const profile = await demo.profile();
    const engine = await connect({ profile });
    onTestFinished(() => engine.close({ now: true }));
    await engine.api.signIn(demo.credentials());
    await engine.api.sync({ files: true });
    const inbox = await startInbox({ port: 0, openLink: () => openLink(profile), context: () => ({ demo: null }) });
    onTestFinished(inbox.close);
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(inbox.url);
    await page.getByText('quiet heron').click();

    const [opened, shut, file] = [0, 1, 2].map((index) => page.locator('article').nth(index));
    await opened.getByText('Was encrypted twice').click();
    expect(await opened.innerText()).toMatch(/The ledger is attached.*BEGIN PGP MESSAGE/s);
    expect(await shut.innerText()).toContain('a key that this profile lacks');
    await file.getByRole('button', { name: 'Open in a disposable VM' }).click();
    expect(await qubes.written('viewed')).toMatch(/\/ledger\.csv$/);

    await file.locator('header button').click();
    await page.getByRole('menuitem', { name: 'Save as received' }).click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Save file' }).click(),
    ]);
    expect(download.suggestedFilename()).toBe('ledger.csv.gpg');
  });
});
