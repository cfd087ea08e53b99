import { count, nullable, oneOf, text } from './fields.ts';

/** Why something failed. The code survives redaction; the sentence that goes with it does not. */
const problemCodes = [
  // The link
  'unreachable',
  'timeout',
  'connection-lost',
  'interrupted',
  // The server's answer
  'sign-in-refused',
  'sign-in-needed',
  'server-error',
  'refused',
  'not-found',
  'bad-answer',
  'too-large',
  'checksum',
  // Actions
  'source-wrote',
  'unconfirmed',
  // Keys and content
  'key-locked',
  'key-unavailable',
  'bad-key',
  'no-key',
  'corrupt',
  // This computer
  'disk-full',
  'storage',
  'profile',
  'profile-busy',
  'newer-version',
  'disconnected',
  'projection-failed',
  'invalid',
  'confirmation-needed',
  'internal',
] as const;

export type ProblemCode = (typeof problemCodes)[number];

export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  /** The HTTP status, if the server answered. */
  readonly status: number | null;
}

export const problem = { code: oneOf(...problemCodes), message: text, status: nullable(count) };

export const problemOf = ({ code, message, status }: Problem): Problem => ({ code, message, status });
