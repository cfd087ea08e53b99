import { Activity, useEffect, useState } from 'react';
import { type Connection, connections } from '../channel/connection.ts';
import { type Engine, EngineContext } from '../channel/engine.ts';
import { t } from '../strings.ts';
import { Screen } from './screen.tsx';
import { Session } from './session.tsx';

/** Once it has reached the engine, the session stays mounted, so that no outage costs the place or typed text. */
export function App() {
  const [state, setState] = useState<Connection['state']>('connecting');
  const [engine, setEngine] = useState<Engine | null>(null);
  useEffect(() => {
    const subscription = connections.subscribe((now) => {
      setState(now.state);
      if (now.state === 'open') setEngine({ client: now.client, demo: now.demo, connected: true });
      else setEngine((last) => (last?.connected ? { ...last, connected: false } : last));
    });
    return () => subscription.unsubscribe();
  }, []);

  return (
    <>
      {state === 'refused' && <Screen title={t.link.refused} lead={t.link.refusedHelp} />}
      {!engine && state === 'connecting' && <Screen title={t.link.connecting} />}
      {!engine && state === 'lost' && <Screen title={t.link.unreachable} lead={t.link.unreachableHelp} />}
      {engine && (
        <Activity mode={state === 'refused' ? 'hidden' : 'visible'}>
          <EngineContext value={engine}>
            <Session />
          </EngineContext>
        </Activity>
      )}
    </>
  );
}
