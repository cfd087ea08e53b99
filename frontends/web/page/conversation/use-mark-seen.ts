import { useEffect, useSyncExternalStore } from 'react';
import { codeOf, useEngine, useReplaying } from '../channel/engine.ts';
import { useDesk } from '../shell/desk.tsx';

function onVisibilityChange(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/** Marks a conversation seen as far as it is on show, and only while someone can be looking. */
export function useMarkSeen(source: string, upTo: number): void {
  const { connected } = useEngine();
  const replaying = useReplaying();
  const { run } = useDesk();
  const visible = useSyncExternalStore(onVisibilityChange, () => document.visibilityState === 'visible');
  useEffect(() => {
    if (replaying || !visible || !connected || upTo === 0) return;
    run((api) =>
      api.markSeen({ source, upTo }).catch((error: unknown) => {
        if (codeOf(error) !== 'not-found' && codeOf(error) !== 'disconnected') throw error;
      }),
    );
  }, [replaying, visible, connected, run, source, upTo]);
}
