import type { Command } from 'commander';
import { Bridge } from '../../gtk-bridge/bridge/bridge.ts';
import { connector } from '../engine.ts';
import { onInterrupt } from '../interrupt.ts';

const PARENT_CHECK_MS = 500;

/** The input may outlive the parent, if another of its children has inherited the pipe. */
function endWithParent(): void {
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    process.kill(process.pid, 'SIGHUP');
  }, PARENT_CHECK_MS).unref();
}

export function addBridge(program: Command): void {
  program
    .command('bridge')
    .summary("serve the engine's API as JSON-RPC, for other programs")
    .description(
      'Serve JSON-RPC 2.0 with Content-Length framing on standard input and output, until the input or the parent ends.',
    )
    .action((_options: object, command: Command) => {
      endWithParent();
      const bridge = new Bridge(connector(command, true), process.stdout);
      return onInterrupt(
        () => bridge.close({ now: true }),
        () => bridge.serve(process.stdin).finally(() => bridge.close()),
      );
    });
}
