import type { Entry } from '../../events/index.ts';
import { defineState, type GlobalState, type Read } from '../define.ts';

export type Accounts = Map<string, Entry<'JournalistListed'>>;

export const accounts: GlobalState<Accounts> = defineState<Accounts>({
  name: 'accounts',
  initial: () => new Map(),
  on: {
    JournalistListed: (state, event) => state.set(event.journalist, event),
    JournalistErased: (state, event) => state.delete(event.journalist),
  },
});

/** A journalist's name for display, or null for a deleted account. */
export function nameOf(read: Read, journalist: string | null): string | null {
  const record = journalist === null ? undefined : read.state(accounts).get(journalist);
  if (!record || record.placeholder) return null;
  return `${record.firstName ?? ''} ${record.lastName ?? ''}`.trim() || record.username;
}
