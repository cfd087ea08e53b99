import type { Endpoint } from 'comlink';

/** Carries whole messages, in order, between a client and the engine. */
export interface Link {
  send(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
  /** Called once, whichever side ends it. */
  onClose(listener: () => void): void;
  close(): void;
}

/** A link as Comlink wants it. Only messages that `accept` lets through reach Comlink. */
export function endpointOf(link: Pick<Link, 'send' | 'onMessage'>, accept = (_message: unknown) => true): Endpoint {
  const listeners = new Set<(event: { data: unknown }) => void>();
  link.onMessage((data) => {
    if (accept(data)) for (const listener of listeners) listener({ data });
  });
  return {
    postMessage: (message: unknown) => link.send(message),
    addEventListener: (_type: string, listener: unknown) => void listeners.add(listener as () => void),
    removeEventListener: (_type: string, listener: unknown) => void listeners.delete(listener as () => void),
  };
}
