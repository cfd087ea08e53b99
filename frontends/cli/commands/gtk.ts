import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { type Connected, TipdeskError } from '../../../engine/channel/client.ts';
import { probeDesktop } from '../../../engine/doctor/desktop.ts';
import { connector, profileOf } from '../engine.ts';
import { keepEngine } from './serve.ts';

const ACCOUNT_CHECK_MS = 1000;

/** Throws unless a window can be opened here. */
export function checkDesktop(): void {
  const { missing, display } = probeDesktop();
  if (missing.length > 0) {
    throw new TipdeskError(
      'refused',
      `The desktop inbox needs GJS, GTK 4.8 and libadwaita 1.2, or later. On Debian: sudo apt install ${missing.join(' ')}`,
    );
  }
  if (!display) {
    throw new TipdeskError(
      'refused',
      'There is no display to open a window on. Run this in a desktop session, or use "tipdesk serve" and a browser.',
    );
  }
}

/** `done` settles when the window has closed. */
function openWindow(profile: string, account?: () => object): { done: Promise<void>; close(): void } {
  const dist = join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist');
  const bridge = [process.execPath, join(dist, 'frontends/cli/main.js'), 'bridge', '--profile', resolve(profile)];
  const gjs = spawn('gjs', ['-m', join(dist, 'gtk/inbox.js'), JSON.stringify(bridge)], {
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  const tell = (): void => void (account && gjs.stdin.write(`${JSON.stringify(account())}\n`));
  const timer = setInterval(tell, ACCOUNT_CHECK_MS).unref();
  // A window that has closed needs no more codes.
  gjs.stdin.on('error', () => clearInterval(timer));
  tell();
  const done = once(gjs, 'exit').then(([status, signal]) => {
    if (status === 0 || signal === 'SIGINT') return;
    throw new TipdeskError('internal', `The window ended unexpectedly (${signal ?? status}). Your outbox is kept.`);
  });
  return { done, close: () => void gjs.stdin.end() };
}

/** Holds the engine for as long as the window is open. `account` gives the demo's. */
export const runDesktopInbox = (connect: () => Promise<Connected>, profile: string, account?: () => object) =>
  keepEngine(connect, async () => openWindow(profile, account));

export function addGtk(program: Command): void {
  program
    .command('gtk')
    .summary('open the inbox in a desktop window')
    .description('Run the engine and the GTK inbox. Closing the window signs out and stops them.')
    .action(async (_options: object, command: Command) => {
      checkDesktop();
      const [profile, connect] = [profileOf(command), connector(command, true)];
      // Started from a menu there is no terminal to complain to, so the window shows why its bridge cannot start.
      const fromMenu = process.env.GIO_LAUNCHED_DESKTOP_FILE && !process.stderr.isTTY;
      const explain = async (error: unknown): Promise<never> => {
        if (fromMenu) await openWindow(profile).done;
        throw error;
      };
      await runDesktopInbox(() => connect().catch(explain), profile);
    });
}
