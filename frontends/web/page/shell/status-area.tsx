import { useState } from 'react';
import type { Status } from '../../../../engine/channel/client.ts';
import { useEngine, useReplaying } from '../channel/engine.ts';
import { shortTime } from '../format.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { useNow } from '../ui/use-now.ts';
import { useDesk } from './desk.tsx';

function headline({ state, pausedBy, error }: Status): [tone: string, label: string] {
  if (pausedBy) return [pausedBy === 'fault' ? 'failed' : 'paused', t.status.pausedBy[pausedBy]];
  if (state === 'offline' || state === 'syncing') return [state, t.status[state]];
  return error ? ['failed', t.status.troubled] : ['idle', t.status.idle];
}

function detail({ state, lastSyncedAt, pendingTexts, pendingFiles, failedItems }: Status, now: number): string {
  const work = [
    pendingTexts > 0 && t.status.textsLeft(pendingTexts),
    pendingFiles > 0 && t.status.filesLeft(pendingFiles),
    failedItems > 0 && t.status.failedItems(failedItems),
  ].filter(Boolean);
  if (work.length > 0) return work.join(' · ');
  if (lastSyncedAt) return t.status.lastSynced(shortTime(lastSyncedAt, now));
  return state === 'syncing' ? t.status.firstSync : '';
}

/** Measures what is left against the most that there has been since it appeared. */
function Progress({ left }: { left: number }) {
  const [most, setMost] = useState(left);
  if (left > most) setMost(left);
  return <progress aria-label={t.status.progress} max={most || 1} value={most > 0 ? most - left : undefined} />;
}

export function StatusArea({ onSignIn }: { onSignIn(): void }) {
  const { connected } = useEngine();
  const { status, run } = useDesk();
  const replaying = useReplaying();
  const now = useNow(60_000);
  const [tone, label] = connected ? headline(status) : ['failed', t.status.disconnected];
  return (
    <div className="status" data-tone={tone}>
      <strong>{label}</strong>
      {connected && (
        <>
          {status.state === 'syncing' && (status.pendingTexts > 0 || !status.lastSyncedAt) && (
            <Progress left={status.pendingTexts} />
          )}
          <span className="status-detail">{detail(status, now)}</span>
          {!replaying && status.state === 'offline' && <Button onClick={onSignIn}>{t.signIn.title}</Button>}
          {!replaying && status.pausedBy === 'journalist' && (
            <Button onClick={() => run((api) => api.resume())}>{t.status.resume}</Button>
          )}
        </>
      )}
    </div>
  );
}
