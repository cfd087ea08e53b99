import type { Token } from '../model/accounts.ts';
import type { Instance } from '../model/instance.ts';
import type { ApiRequest, ApiResponse } from './exchange.ts';

export interface Call {
  readonly instance: Instance;
  readonly request: ApiRequest;
  /** What stood in the place of each `*` of the route's path. */
  readonly params: readonly string[];
}

export interface SignedInCall extends Call {
  readonly token: Token;
}

export type Route = { readonly method: string; readonly pattern: RegExp } & (
  | { readonly open: true; readonly answer: (call: Call) => ApiResponse }
  | { readonly open: false; readonly answer: (call: SignedInCall) => ApiResponse }
);

const patternOf = (path: string): RegExp => new RegExp(`^${path.replaceAll('*', '([^/]+)')}$`);

export const route = (method: string, path: string, answer: (call: SignedInCall) => ApiResponse): Route => ({
  method,
  pattern: patternOf(path),
  open: false,
  answer,
});

/** Needs no token. */
export const openRoute = (method: string, path: string, answer: (call: Call) => ApiResponse): Route => ({
  method,
  pattern: patternOf(path),
  open: true,
  answer,
});
