// A bad network between the client and the server.
import { createHash } from 'node:crypto';

export interface Switches {
  /** Added to every exchange: half on the way there, half on the way back. */
  latencyMs: number;
  /** For answers, shared by all connections. */
  bytesPerSecond: number;
  /** Each rate is a share of the requests, from 0 to 1. This one is answered 503 without being handled. */
  errorRate: number;
  /** The connection breaks before the request is handled. */
  lostRequestRate: number;
  /** The request is handled, and then the connection breaks. */
  lostAnswerRate: number;
  /** The connection breaks halfway through the body. */
  cutRate: number;
  /** With one seed, the nth request always meets the same fault. */
  seed: number;
}

export const GOOD_NETWORK: Readonly<Switches> = {
  latencyMs: 0,
  bytesPerSecond: Infinity,
  errorRate: 0,
  lostRequestRate: 0,
  lostAnswerRate: 0,
  cutRate: 0,
  seed: 1,
};

const FAULTS = ['error', 'lostRequest', 'lostAnswer', 'cut'] as const;
export type Fault = (typeof FAULTS)[number];

export function faultOf(switches: Switches, requestNumber: number): Fault | undefined {
  let draw = createHash('sha256').update(`${switches.seed} ${requestNumber}`).digest().readUInt32BE() / 2 ** 32;
  return FAULTS.find((fault) => {
    draw -= switches[`${fault}Rate`];
    return draw < 0;
  });
}
