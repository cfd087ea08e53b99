import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../../engine/channel/listen.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { startDemo } from '../../support/demo.ts';
import { DESKTOP_NEEDS, openDesktop } from '../../support/desktop.ts';
import { hostileChangelog, RELEASE, startFeed } from '../../support/feed.ts';
import { suiteNeeding } from '../../support/needs.ts';

suiteNeeding('update notices in the desktop inbox', DESKTOP_NEEDS, () => {
  test('after a yes, a release and an error wait in the menu, and a changelog stays text', async () => {
    const feed = await startFeed();
    feed.answer = { ...RELEASE, body: hostileChangelog(feed.url) };
    const app = await (await startDemo()).engine({ settings: { updateFeed: feed.url } });
    const listener = await listen(app.engine, profilePaths(app.profile).socket);
    onTestFinished(() => listener.close());
    await app.sync();
    await app.commands.inboxLaunched().then(() => app.commands.inboxLaunched());
    const { sees, lacks, click, press, picture } = await openDesktop(app.profile);
    await sees(/^Check for new versions/);
    await picture('update-question');
    expect(feed.requests).toEqual([]);
    await click('Check for updates');
    await click('Menu. New version available');
    await click('● New version available');
    const { text } = await sees(/^What is new/);
    expect(text).toContain('• Faster sync & calmer <code>');
    expect(text).toContain('Notes (https://example.org/notes)');
    expect(text).toContain('<span size="900000">Huge</span> \ufffdgpj.exe \ufffd');
    await picture('update-release');
    await press('Escape');
    await lacks(/^What is new/);

    // The engine's own next check is 12 hours away.
    const failure = { type: 'UpdateCheckFailed', code: 'timeout', message: 'Too <b>late', status: null, inARow: 3 };
    app.store.apply(app.journal.append([failure], Date.now()));
    await click(/^Menu.*Update error$/);
    await picture('update-menu');
    await click('● Update error');
    await sees(/^The last 3 checks/);
    await sees('timeout: Too <b>late');
    await click('Copy the error');
    await sees('Copied');
    await picture('update-error');
    await press('Escape');
    await lacks('Copied');
    await click(/^Menu/);
    await click('Check for updates');
    await sees('Menu');
    expect(feed.requests).toHaveLength(1);
  });
});
