import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, InvalidArgumentError } from 'commander';
import type { Client } from '../../../engine/channel/client.ts';
import { connect } from '../../../engine/channel/connect.ts';
import type { Demo } from '../../../tools/demo-server/demo.ts';
import type { Switches } from '../../../tools/demo-server/network.ts';
import { withClient } from '../engine.ts';
import { onInterrupt } from '../interrupt.ts';
import { note, print } from '../terminal.ts';
import { showConversation } from './read.ts';
import { signInAndSync } from './sync.ts';

type DemoOptions = Partial<Switches> & { readonly port?: number };

const CODE_CHECK_MS = 1000;

const between =
  (least: number, most: number, kind: 'number' | 'whole number' = 'number') =>
  (text: string): number => {
    const value = text.trim() ? Number(text) : Number.NaN;
    if (value >= least && value <= most && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${kind} from ${least} to ${most}.`);
  };

const withSwitches = (command: Command): Command =>
  command
    .option('--port <N>', 'the port on 127.0.0.1 (default: a free one)', between(0, 65_535, 'whole number'))
    .option('--latency-ms <N>', 'delay every exchange', between(0, 600_000))
    .option('--bytes-per-second <N>', 'limit the bandwidth of answers', between(1, 1e12))
    .option('--error-rate <SHARE>', 'answer this share of requests, from 0 to 1, with 503', between(0, 1))
    .option('--lost-request-rate <SHARE>', 'break the connection before the server acts', between(0, 1))
    .option('--lost-answer-rate <SHARE>', 'break the connection after the server has acted', between(0, 1))
    .option('--cut-rate <SHARE>', 'break the connection halfway through the answer', between(0, 1))
    .option('--seed <N>', 'choose which requests meet a fault', between(0, 2 ** 32, 'whole number'));

/** Runs `work` against a demo server. Its key, files and profile are removed however the command ends. */
async function withDemo({ port, ...switches }: DemoOptions, work: (demo: Demo) => Promise<void>): Promise<void> {
  const { startDemo } = await import('../../../tools/demo-server/demo.ts');
  const directory = mkdtempSync(join(tmpdir(), 'tipdesk-demo-'));
  const remove = (): void => rmSync(directory, { recursive: true, force: true });
  await onInterrupt(remove, async () => {
    const demo = await startDemo(directory, { port, switches });
    await work(demo).finally(() => demo.server.close());
  }).finally(remove);
}

async function printConversations(client: Client, demo: Demo): Promise<void> {
  // On a network made faulty, what did arrive is still worth showing.
  try {
    await signInAndSync(client, demo.credentials(), true);
  } finally {
    for (const { uuid } of await client.read('sources')) {
      await showConversation(client, uuid);
      print(`\n${'─'.repeat(72)}\n`);
    }
  }
  note('All of this is invented. To write as a source and try the other commands, run: tipdesk demo-server');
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
  withSwitches(program.command('demo'))
    .summary('sync invented conversations from a demo server, and print them')
    .description('Start a demo server, sync it into a throwaway profile, and print the conversations.')
    .option('--no-open', 'open no browser')
    .addHelpText('after', '\nExample:\n  tipdesk demo --latency-ms 400 --cut-rate 0.05')
    .action((options: DemoOptions) =>
      withDemo(options, async (demo) =>
        withClient(await connect({ profile: await demo.createProfile() }), (client) =>
          printConversations(client, demo),
        ),
      ),
    );

  withSwitches(program.command('demo-server'))
    .summary('run the demo server by itself')
    .description("Run the demo server and its source's page until Ctrl-C. Prints its address, then how to sign in.")
    .action((options: DemoOptions) => withDemo(options, serveUntilInterrupted));
}
