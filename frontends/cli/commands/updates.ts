import { Argument, type Command } from 'commander';
import type { ViewValue } from '../../../engine/channel/client.ts';
import { withEngine } from '../engine.ts';
import { counted } from '../format.ts';
import { print } from '../terminal.ts';

function headline({ unavailable, enabled }: ViewValue<'updates'>): string {
  if (unavailable === 'no-feed') return 'off: no feed is set (the "updateFeed" setting)';
  if (unavailable === 'no-network') return 'off: this profile reaches nothing but its SecureDrop server';
  return enabled
    ? 'on: at most once in 12 hours, while an inbox is open'
    : 'off. Switch them on with "tipdesk updates on"';
}

export function addUpdates(program: Command): void {
  program
    .command('updates')
    .summary('show or switch the checks for a new version')
    .description('Show what the last check for a new version found, or switch the checks. This makes no request.')
    .addArgument(new Argument('[SWITCH]', 'whether an open inbox may ask the update feed').choices(['on', 'off']))
    .action((choice: string | undefined, _options: object, command: Command) =>
      withEngine(command, async (client) => {
        if (choice) await client.api.setUpdateChecks({ enabled: choice === 'on' });
        const updates = await client.read('updates');
        const { running, release, error, errorsInARow } = updates;
        print(`This is Tipdesk ${running}. Update checks are ${headline(updates)}.`);
        if (release) print(`New version available: ${release.version} ${release.url ?? ''}`.trimEnd());
        if (error) print(`Update error (${counted(errorsInARow, 'check')} in a row): ${error.message}`);
      }),
    );
}
