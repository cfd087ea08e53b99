import type { Command } from 'commander';
import { combineLatest, distinctUntilChanged, filter, map, sampleTime } from 'rxjs';
import {
  type Client,
  type Status,
  type SyncReport,
  TipdeskError,
  type Transfer,
} from '../../../engine/channel/client.ts';
import { withEngine } from '../engine.ts';
import { byteSize, counted } from '../format.ts';
import { onInterrupt } from '../interrupt.ts';
import { ask } from '../prompt.ts';
import { note, progress } from '../terminal.ts';

interface Credentials {
  readonly username: string;
  readonly passphrase: string;
  readonly code: string;
}

async function credentialsFor(username: string): Promise<Credentials> {
  const [passphrase, code] = await ask([
    { text: `Passphrase for ${username}: `, secret: true },
    { text: 'One-time code: ' },
  ]);
  if (passphrase && code?.trim()) return { username, passphrase, code };
  throw new TipdeskError(
    'sign-in-needed',
    'Signing in needs a passphrase and a one-time code: type them at the prompt, or give two lines on standard input.',
  );
}

function describe(status: Status, transfers: readonly Transfer[]): string {
  if (status.pausedBy === 'network') return 'Waiting for the network…';
  const total = (field: 'size' | 'receivedBytes'): string =>
    byteSize(transfers.reduce((sum, each) => sum + each[field], 0));
  const left = [
    status.pendingTexts > 0 && counted(status.pendingTexts, 'message'),
    status.pendingFiles > 0 && counted(status.pendingFiles, 'file'),
    status.unsentActions > 0 && counted(status.unsentActions, 'action'),
  ].filter(Boolean);
  const bytes = transfers.length > 0 ? ` (${total('receivedBytes')} of ${total('size')})` : '';
  return left.length > 0 ? `Syncing: ${left.join(', ')} to go${bytes}` : 'Syncing…';
}

async function syncWithProgress(client: Client, files: boolean): Promise<SyncReport> {
  const reporting = combineLatest([client.watch('status'), client.watch('transfers')])
    .pipe(
      sampleTime(process.stderr.isTTY ? 200 : 2000),
      filter(([status]) => status.value.signedIn),
      map(([status, transfers]) => describe(status.value, transfers.value)),
      distinctUntilChanged(),
    )
    .subscribe({ next: progress, error: () => {} });
  return client.api.sync({ files }).finally(() => reporting.unsubscribe());
}

async function summarise(
  client: Client,
  { error, failedItems, unsentActions, othersActions }: SyncReport,
): Promise<void> {
  const [sources, { rejectedRecords }] = await Promise.all([client.read('sources'), client.read('status')]);
  const count = (mark: 'unread' | 'pendingDeletion'): number => sources.filter((source) => source[mark]).length;
  if (!error) note(`Synced ${counted(sources.length, 'source')}, ${count('unread')} unread.`);
  if (rejectedRecords > 0) note(`The server has sent ${counted(rejectedRecords, 'malformed record')}, left out here.`);
  if (failedItems > 0) {
    const causes = (await client.read('downloads')).flatMap(({ error: cause }) => cause?.message ?? []);
    note(`${counted(failedItems, 'item')} could not be downloaded or decrypted (see: tipdesk view downloads).`);
    for (const cause of new Set(causes)) note(`  ${cause}`);
  }
  const lost = (await client.read('notices')).reduce((sum, notice) => sum + notice.count, 0);
  if (lost > 0) note(`${counted(lost, 'reply', 'replies')} could not be sent: the source was deleted on the server.`);
  if (count('pendingDeletion') > 0) {
    note(
      `${counted(count('pendingDeletion'), 'source')} deleted on the server: confirm with "delete", or keep with "archive".`,
    );
  }
  if (othersActions > 0) note(`Waiting for another journalist's sign-in: ${counted(othersActions, 'action')}.`);
  if (error) throw new TipdeskError(error.code, `Could not sync. ${error.message}`, error.status);
  if (unsentActions > 0) {
    throw new TipdeskError(
      'refused',
      `Still unsent, and kept: ${counted(unsentActions, 'action')}. See: tipdesk outbox`,
    );
  }
}

/** A journalist who is already signed in through another frontend stays so. */
async function signInAndSync(client: Client, credentials: Credentials, files: boolean): Promise<void> {
  const { signedIn, journalist } = await client.read('status');
  if (signedIn && journalist?.username === credentials.username) {
    return summarise(client, await syncWithProgress(client, files));
  }
  await client.api.signIn({ ...credentials, sync: false });
  const signOut = async (): Promise<void> => {
    const { revoked } = await client.api.signOut();
    if (!revoked) note('The server could not be told of the sign-out. The token is forgotten, and will expire.');
  };
  await summarise(client, await onInterrupt(signOut, () => syncWithProgress(client, files).finally(signOut)));
}

export function addSync(program: Command): void {
  program
    .command('sync')
    .summary('sign in, send the outbox, fetch what is new, sign out')
    .description('Sign in, send the outbox, fetch new messages, replies and requested files, and sign out.')
    .requiredOption('--user <NAME>', 'your user name on the server')
    .option('--files', 'fetch every file, not only those requested with "download"')
    .addHelpText(
      'after',
      `
The passphrase and one-time code come from a prompt, or from two lines of standard input.
An item that cannot be downloaded or decrypted is counted, and does not fail the command.

Example:
  tipdesk sync --user nbly --files`,
    )
    .action(({ user, files = false }: { user: string; files?: boolean }, command: Command) =>
      withEngine(command, async (client) => signInAndSync(client, await credentialsFor(user), files)),
    );
}
