import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { connect, openLink } from '../../../engine/channel/connect.ts';
import type { Settings } from '../../../engine/profile/config.ts';
import type { Demo } from '../../../tools/demo-server/demo.ts';
import type { Switches } from '../../../tools/demo-server/network.ts';
import { between, PORT_OPTION } from '../arguments.ts';
import { settingsOf } from '../engine.ts';
import { onInterrupt } from '../interrupt.ts';
import { print } from '../terminal.ts';
import { checkDesktop, runDesktopInbox } from './gtk.ts';
import { type InboxFlags, keepEngine, showInbox, withInboxFlags } from './serve.ts';

type DemoOptions = Partial<Switches> & { readonly port?: number; readonly v1Only?: boolean };

const CODE_CHECK_MS = 1000;

const withSwitches = (command: Command): Command =>
  command
    .option('--v1-only', 'speak only API v1, as older servers do')
    .option('--latency-ms <N>', 'delay every exchange', between(0, 600_000))
    .option('--bytes-per-second <N>', 'limit the bandwidth of answers', between(1, 1e12))
    .option('--error-rate <SHARE>', 'answer this share of requests, from 0 to 1, with 503', between(0, 1))
    .option('--lost-request-rate <SHARE>', 'break the connection before the server acts', between(0, 1))
    .option('--lost-answer-rate <SHARE>', 'break the connection after the server has acted', between(0, 1))
    .option('--cut-rate <SHARE>', 'break the connection halfway through the answer', between(0, 1))
    .option('--seed <N>', 'choose which requests meet a fault', between(0, 2 ** 32, 'whole number'));

/** Runs `work` against a demo server. Its key, files and profile are removed however the command ends. */
async function withDemo(
  { port, v1Only, ...switches }: DemoOptions,
  work: (demo: Demo) => Promise<void>,
): Promise<void> {
  const { startDemo } = await import('../../../tools/demo-server/demo.ts');
  const directory = mkdtempSync(join(tmpdir(), 'tipdesk-demo-'));
  const remove = (): void => rmSync(directory, { recursive: true, force: true });
  await onInterrupt(remove, async () => {
    const demo = await startDemo(directory, { port, v1Only, switches });
    await work(demo).finally(() => demo.server.close());
  }).finally(remove);
}

async function serveInbox(flags: InboxFlags, demo: Demo, settings: Settings): Promise<void> {
  const profile = await demo.createProfile();
  const context = () => ({ demo: { ...demo.credentials(), sourceUrl: demo.server.url } });
  await keepEngine(
    () => connect({ profile, settings, resident: true }),
    async () => {
      const inbox = await showInbox(flags, { openLink: () => openLink(profile), context });
      const { username, passphrase, code } = demo.credentials();
      print(`
Sign in with these. The sign-in page shows them too, with the current code.

  User           ${username}
  Passphrase     ${passphrase}
  One-time code  ${code}
  TOTP secret    ${demo.journalist.otpSecret}

To write as a source: ${demo.server.url}
To try the commands:  tipdesk --profile ${profile} sources

Everything in the demo is invented. Ctrl-C stops it and removes its key and profile.`);
      return inbox;
    },
  );
}

async function showWindow(demo: Demo, settings: Settings): Promise<void> {
  const profile = await demo.createProfile();
  print(`The window shows how to sign in.

To write as a source: ${demo.server.url}
To try the commands:  tipdesk --profile ${profile} sources

Everything in the demo is invented. Closing the window stops it and removes its key and profile.`);
  const account = () => ({ ...demo.credentials(), sourceUrl: demo.server.url });
  await runDesktopInbox(() => connect({ profile, settings, resident: true }), profile, account);
}

async function serveUntilInterrupted(demo: Demo): Promise<never> {
  const { url } = demo.server;
  const { username, passphrase, otpSecret } = demo.journalist;
  const profile = await demo.createProfile();
  print(`${url}

Open that address to write as a source. Ctrl-C stops the server and removes its key and profile.

  User            ${username}
  Passphrase      ${passphrase}
  TOTP secret     ${otpSecret}
  Submission key  ${demo.keyFile}

In another terminal:
  tipdesk --profile ${profile} sync --user ${username}
`);
  for (let shown = ''; ; await sleep(CODE_CHECK_MS)) {
    const { code } = demo.credentials();
    if (code !== shown) print(`One-time code: ${code}`);
    shown = code;
  }
}

export function addDemo(program: Command): void {
  withSwitches(withInboxFlags(program.command('demo')))
    .option('--gtk', 'open the desktop inbox in place of the web inbox')
    .summary('try the inbox on invented conversations')
    .description(
      "Start a demo server, a throwaway profile and the web inbox. Prints the inbox's address, then how to sign in.",
    )
    .addHelpText('after', '\nExample, on a slow and flaky link:\n  tipdesk demo --latency-ms 400 --cut-rate 0.05')
    .action(
      async ({ port, open, gtk, ...switches }: DemoOptions & InboxFlags & { gtk?: boolean }, command: Command) => {
        const settings = await settingsOf(command);
        if (gtk) checkDesktop();
        return withDemo(switches, (demo) =>
          gtk ? showWindow(demo, settings) : serveInbox({ port, open }, demo, settings),
        );
      },
    );

  withSwitches(program.command('demo-server').option(...PORT_OPTION))
    .summary('run the demo server by itself')
    .description("Run the demo server and its source's page until Ctrl-C. Prints its address, then how to sign in.")
    .action((options: DemoOptions) => withDemo(options, serveUntilInterrupted));
}
