// GTK programs on a display of their own, driven with real keys and clicks. A test fails if its window logs anything.
// With TIPDESK_SCREENSHOTS set to a folder, `picture` leaves one there.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { listen } from '../../engine/channel/listen.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { CLI } from './cli.ts';
import { findProgram } from './needs.ts';
import { tempDir } from './temp.ts';

const run = promisify(execFile);
const POLL = { interval: 60, timeout: Number(process.env.TIPDESK_BROWSER_WAIT_MS ?? 30_000) };

export const DESKTOP_NEEDS = {
  xvfb: findProgram('Xvfb'),
  xdotool: findProgram('xdotool'),
  gjs: findProgram('gjs'),
  'gir1.2-adw-1': spawnSync('gjs', ['-c', 'imports.gi.Adw']).status === 0,
};

/** Bundles a script from tests/frontends/gtk-bridge/gjs, and returns the bundle's path. */
export function gjsScript(name) {
  const outfile = join(tempDir(), name);
  const entry = fileURLToPath(new URL(`../frontends/gtk-bridge/gjs/${name}`, import.meta.url));
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: 'esm',
    target: 'firefox102',
    external: ['gi://*', 'system'],
  });
  return outfile;
}

/** The environment of a new display, with a home of its own and no session bus. */
export async function startDisplay() {
  const flags = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '1080x700x24'];
  const xvfb = spawn('Xvfb', flags, { stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void xvfb.kill());
  const [number] = await once(createInterface(xvfb.stdout), 'line');
  const home = tempDir();
  return {
    PATH: process.env.PATH,
    HOME: home,
    XDG_RUNTIME_DIR: home,
    LANG: 'C.UTF-8',
    DISPLAY: `:${number}`,
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    GDK_BACKEND: 'x11',
    GSK_RENDERER: 'cairo',
    GSETTINGS_BACKEND: 'memory',
    GIO_USE_VFS: 'local',
    GTK_A11Y: 'test',
  };
}

export const xdotool = async (env, ...args) => (await run('xdotool', args.map(String), { env })).stdout.trim();

export async function picture(env, name) {
  const folder = process.env.TIPDESK_SCREENSHOTS;
  if (!folder) return;
  await xdotool(env, 'mousemove', 1079, 699);
  await sleep(450);
  await run('import', ['-window', 'root', join(folder, `gtk-${name}.png`)], { env });
}

export async function openDesktop(profile) {
  const env = await startDisplay();
  const bridge = [process.execPath, CLI, 'bridge', '--profile', profile];
  const gjs = spawn('gjs', ['-m', gjsScript('inspected-inbox.js'), JSON.stringify(bridge)], {
    env,
    stdio: Array(5).fill('pipe'),
  });
  let log = '';
  gjs.stderr.on('data', (text) => {
    log += text;
  });
  const ended = once(gjs, 'exit');
  onTestFinished(async () => {
    gjs.kill('SIGKILL');
    await ended;
    expect(log).toBe('');
  });
  const answers = createInterface(gjs.stdio[4])[Symbol.asyncIterator]();
  async function widgets() {
    gjs.stdio[3]
      .on('error', () => {})
      .setMaxListeners(0)
      .write('\n');
    return JSON.parse((await answers.next()).value ?? '[]');
  }
  const texts = async () => (await widgets()).map(({ text }) => text).filter(Boolean);
  const matches = (wanted, text) => (wanted instanceof RegExp ? wanted.test(text) : text === wanted);

  /** Waits until the widget has stopped moving. Of several with that text, the last is in front. */
  async function find(wanted) {
    let [found, before] = [];
    const steady = async () => {
      const all = await widgets();
      [before, found] = [
        found,
        all.findLast(({ text, enabled, laidOut }) => enabled && laidOut && matches(wanted, text)),
      ];
      return (
        (found && before?.x === found.x && before.y === found.y) ||
        all
          .map(({ text }) => text)
          .join('|')
          .slice(0, 1500)
      );
    };
    await expect.poll(steady, { ...POLL, message: `looking for ${wanted}` }).toBe(true);
    return found;
  }
  /** There is no window manager to give the newest window the keyboard. */
  async function focus() {
    const front = (await widgets()).findLast(({ title }) => title !== undefined);
    if (!front.active) await xdotool(env, 'windowfocus', '--sync', front.window);
  }
  const desktop = {
    home: env.HOME,
    ended,
    widgets,
    texts,
    find,
    list: async () => (await widgets()).find(({ list }) => list)?.list,
    sees: find,
    lacks: (wanted) =>
      expect.poll(async () => (await texts()).filter((text) => matches(wanted, text)), POLL).toEqual([]),
    picture: (name) => picture(env, name),
    async click(wanted, ...buttons) {
      const { window, x, y } = await find(wanted);
      // As a hand would, it arrives first, which takes away a tooltip that may cover the widget.
      await xdotool(env, 'mousemove', '--window', window, x, y);
      await focus();
      await xdotool(env, 'mousemove', '--window', window, x, y, 'click', ...(buttons.length > 0 ? buttons : [1]));
    },
    press: (...keys) => focus().then(() => xdotool(env, 'key', ...keys)),
    type: (text) => focus().then(() => xdotool(env, 'type', text)),
    /** Fills the fields that are empty, starting at the one with the focus. */
    async signIn(...answers) {
      await find('One-time code');
      for (const answer of answers) await desktop.type(answer).then(() => desktop.press('Return'));
    },
  };
  return desktop;
}

/** The window on an engine in this thread. */
export async function desktopOn(demo, { signIn = true, settings } = {}) {
  const app = await demo.engine({ settings });
  const listener = await listen(app.engine, profilePaths(app.profile).socket);
  onTestFinished(() => listener.close());
  if (signIn) await app.sync();
  return { app, listener, ...(await openDesktop(app.profile)) };
}
