import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connect } from '../../../engine/channel/connect.ts';
import { cli, cliFor, startCli } from '../../support/cli.ts';
import { startDemo } from '../../support/demo.ts';
import { DESKTOP_NEEDS, openDesktop, picture, startDisplay, xdotool } from '../../support/desktop.ts';
import { suiteNeeding } from '../../support/needs.ts';
import { tempDir } from '../../support/temp.ts';

async function focusWindow(env) {
  const window = await xdotool(env, 'search', '--sync', '--onlyvisible', '--name', '^Tipdesk$');
  await xdotool(env, 'windowfocus', '--sync', window);
}

test('without GJS, the packages to install are named', async () => {
  const { status, stderr } = await cli(['gtk'], { env: { PATH: tempDir() } });
  expect([status, stderr]).toEqual([1, expect.stringContaining('apt install gjs gir1.2-gtk-4.0 gir1.2-adw-1\n')]);
});

suiteNeeding('launching the desktop inbox', DESKTOP_NEEDS, () => {
  test('without a display, the demo says so', async () => {
    const { status, stderr } = await cli(['demo', '--gtk'], { env: { DISPLAY: '', GDK_BACKEND: 'x11' } });
    expect([status, stderr]).toEqual([1, expect.stringContaining('There is no display')]);
  });

  test('a library that does not load is named alone', async () => {
    const folder = tempDir();
    const withoutAdw = `Object.defineProperty(imports.gi.versions, 'Adw', { get: () => '0', set() {} });`;
    writeFileSync(join(folder, 'gjs'), `#!/bin/sh\nexec ${DESKTOP_NEEDS.gjs} -c "${withoutAdw} $2"`, { mode: 0o755 });
    const { stderr } = await cli(['gtk'], { env: { PATH: folder, DISPLAY: '' } });
    expect(stderr).toContain('apt install gir1.2-adw-1\n');
  });

  test('closing the window signs out and ends the command', async () => {
    const [demo, env] = await Promise.all([startDemo(), startDisplay()]);
    const tipdesk = await demo.cli();
    const { done } = startCli(['gtk', '--profile', tipdesk.profile], { env });
    await focusWindow(env);
    const client = await connect({ profile: tipdesk.profile });
    await client.api.signIn(demo.credentials());
    await client.close();
    await xdotool(env, 'key', 'ctrl+q');
    expect(await done).toMatchObject({ status: 0, stderr: '' });
    expect(demo.requests(/logout/)).toHaveLength(1);
  });

  test('the demo signs in with one click, and removes its profile when the window closes', async () => {
    const env = await startDisplay();
    const { done, output } = startCli(['demo', '--gtk'], { env });
    await focusWindow(env);
    await picture(env, 'demo');
    const [, profile] = /--profile (\S+)/.exec(output.stdout);
    const tipdesk = cliFor(profile);
    const clickAndLook = async () => {
      await xdotool(env, 'mousemove', 540, 565, 'click', 1);
      return (await tipdesk.json('view', 'status')).signedIn;
    };
    await expect.poll(clickAndLook).toBe(true);
    await xdotool(env, 'mousemove', 150, 200, 'click', 1);
    await picture(env, 'demo-inbox');
    await xdotool(env, 'key', 'ctrl+q');
    expect(await done).toMatchObject({ status: 0, stderr: '' });
    expect(existsSync(profile)).toBe(false);
  });

  test('a bridge that cannot start leaves its reason in the window', async () => {
    const { sees, picture } = await openDesktop(join(tempDir(), 'a<b>'));
    await sees(/a<b>.*tipdesk init/s);
    await picture('stopped');
  });
});
