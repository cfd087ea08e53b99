import { useRef, useState } from 'react';
import type { ReplayMethods } from '../../../../engine/channel/client.ts';
import { useEngine } from '../channel/engine.ts';

/**
 * The step that was last asked for, until the replay has got there, and the way to ask. One request is under way at a
 * time, so a drag over a long journal skips what the replay cannot keep up with.
 */
export function useSeek(reached: number): [step: number, seek: (step: number) => void] {
  const api = useEngine().client.api as unknown as ReplayMethods;
  const [wanted, setWanted] = useState<number | null>(null);
  const [busy, setBusy] = useState(false);
  const latest = useRef<number | null>(null);
  if (!busy && wanted === reached) setWanted(null);

  async function seek(step: number): Promise<void> {
    const underWay = latest.current !== null;
    latest.current = step;
    setWanted(step);
    if (underWay) return;
    setBusy(true);
    for (let sent = -1; sent !== latest.current; ) {
      sent = latest.current;
      // The page says by itself that the connection is lost.
      await api.seek({ step: sent }).catch(() => setWanted(null));
    }
    latest.current = null;
    setBusy(false);
  }
  return [wanted ?? reached, (step) => void seek(step)];
}
