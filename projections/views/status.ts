import type { Problem } from '../../events/problems.ts';
import { defineView } from '../define.ts';
import { isoTime } from '../rules/time.ts';
import { accounts, nameOf } from '../state/accounts.ts';
import { rejections } from '../state/rejections.ts';
import { account, engineFault, roundRunning, type Session, session } from '../state/session.ts';
import { downloads } from './downloads.ts';
import { outbox } from './outbox.ts';
import { textQueue } from './text-queue.ts';

export interface Status {
  /** `offline`: nobody is signed in. `paused`: see `pausedBy`. `syncing`: a round is running or texts are arriving. */
  readonly state: 'offline' | 'paused' | 'syncing' | 'idle';
  readonly pausedBy: 'journalist' | 'network' | 'expired' | 'fault' | null;
  readonly signedIn: boolean;
  /** Who last signed in. Their names are null until a round has listed the accounts. */
  readonly journalist: { readonly uuid: string; readonly username: string | null; readonly name: string | null } | null;
  readonly api: Session['api'];
  readonly lastSyncedAt: string | null;
  /** What stands in the way of syncing now. */
  readonly error: Problem | null;
  /** Messages and replies, and requested files, that are still to come. */
  readonly pendingTexts: number;
  readonly pendingFiles: number;
  /** Items that could not be downloaded or decrypted. */
  readonly failedItems: number;
  /** Actions in the outbox, and those among them that wait for the journalist. */
  readonly unsentActions: number;
  readonly failedActions: number;
  readonly rejectedRecords: number;
}

function pausedBy({ signIn, paused, outage }: Readonly<Session>, fault: Problem | null): Status['pausedBy'] {
  if (fault) return 'fault';
  if (signIn === 'expired') return 'expired';
  if (paused) return 'journalist';
  return outage ? 'network' : null;
}

export const status = defineView({
  name: 'status',
  about: 'Who is signed in, whether the queue runs, and how much is left to do',
  select(read): Status {
    const now = read.state(session);
    const { journalist } = read.state(account);
    const fault = read.signal(engineFault);
    const pause = pausedBy(now, fault);
    const signedIn = now.signIn === 'signed-in';
    const pendingTexts = read.view(textQueue).reduce((sum, row) => sum + row.pending, 0);
    const fetches = read.view(downloads);
    const failed = fetches.filter(({ state }) => state === 'download-failed' || state === 'decryption-failed');
    const files = fetches.filter(
      ({ kind, state }) => kind === 'file' && state !== 'paused' && !state.endsWith('failed'),
    );
    const unsent = read.view(outbox);
    const busy = read.signal(roundRunning) || pendingTexts > 0;
    return {
      state: pause ? 'paused' : !signedIn ? 'offline' : busy ? 'syncing' : 'idle',
      pausedBy: pause,
      signedIn,
      journalist:
        journalist === null
          ? null
          : {
              uuid: journalist,
              username: read.state(accounts).get(journalist)?.username ?? null,
              name: nameOf(read, journalist),
            },
      api: now.api,
      lastSyncedAt: isoTime(now.lastSyncedAt),
      error: fault ?? now.outage ?? now.syncError,
      pendingTexts,
      pendingFiles: files.length,
      failedItems: failed.length,
      unsentActions: unsent.length,
      failedActions: unsent.filter(({ state }) => state === 'failed' || state === 'needs-confirmation').length,
      rejectedRecords: read.state(rejections).size,
    };
  },
});
