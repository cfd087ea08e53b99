// Signing in and out, and whether the queue runs.
import { event } from './define.ts';
import { id, oneOf } from './fields.ts';
import { problem } from './problems.ts';

export const sessionEvents = {
  SignedIn: event(1, 'none', { journalist: id, api: oneOf('v1', 'v2') }),
  SignInFailed: event(1, 'none', problem),
  SignedOut: event(1, 'none', {}),
  /** The server stopped accepting the token. */
  SignInExpired: event(1, 'none', {}),
  /** The engine started and found that the last one had not signed out. */
  SignInLost: event(1, 'none', {}),
  NetworkLost: event(1, 'none', problem),
  NetworkReturned: event(1, 'none', {}),
  QueuePaused: event(1, 'none', {}),
  QueueResumed: event(1, 'none', {}),
};
