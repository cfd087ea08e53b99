import { createContext, useContext, useEffect, useState } from 'react';
import type { Client, ViewName, ViewParams, ViewValue } from '../../../../engine/channel/client.ts';
import { TipdeskError } from '../../../../engine/channel/client.ts';
import type { DemoAccount } from './server.ts';

export interface Engine {
  /** The latest client. While not `connected`, its methods reject. */
  readonly client: Client;
  readonly connected: boolean;
  readonly demo: DemoAccount | null;
}

export const EngineContext = createContext<Engine | null>(null);
export const useEngine = (): Engine => useContext(EngineContext) as Engine;

export const codeOf = (error: unknown) => (error instanceof TipdeskError ? error.code : null);

export interface Watched<Value> {
  readonly value?: Value;
  readonly error?: Error;
}

/**
 * A view, kept current. The last value stays through a reconnection, and until new parameters have been answered, so
 * a component that must never show another source's value is keyed by its source.
 */
export function useView<Name extends ViewName>(view: Name, params?: ViewParams<Name>): Watched<ViewValue<Name>> {
  const { client } = useEngine();
  const [watched, setWatched] = useState<Watched<ViewValue<Name>>>({});
  const request = JSON.stringify(params ?? {});
  useEffect(() => {
    const subscription = client.watch(view, JSON.parse(request)).subscribe({
      next: ({ value }) => setWatched({ value }),
      error(error: Error) {
        if (codeOf(error) !== 'disconnected') setWatched({ error });
      },
    });
    return () => subscription.unsubscribe();
  }, [client, view, request]);
  return watched;
}

/** Whether the page shows a journal's replay, which has views and no commands. */
export const useReplaying = (): boolean => useEngine().client.engine.methods.includes('seek');
