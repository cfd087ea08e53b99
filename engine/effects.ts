// Everything that makes one run differ from the next is a parameter, so a whole run can be simulated from a seed.
import { randomBytes } from 'node:crypto';
import type { Cipher } from './crypto/cipher.ts';
import type { Transport } from './transport/transport.ts';

export interface Clock {
  /** The wall clock, which may jump. */
  now(): number;
  /** Calls back after a time that no jump affects, and returns a way to cancel that. */
  after(ms: number, callback: () => void): () => void;
}

export type Random = (bytes: number) => Buffer;

export interface Effects {
  readonly clock: Clock;
  readonly random: Random;
  readonly transport: Transport;
  readonly cipher: Cipher;
}

export const systemClock: Clock = {
  now: Date.now,
  after(ms, callback) {
    const timer = setTimeout(callback, ms);
    return () => clearTimeout(timer);
  },
};

export const wait = (clock: Clock, ms: number): Promise<void> => new Promise((resolve) => clock.after(ms, resolve));

export const systemRandom: Random = (bytes) => randomBytes(bytes);

export function randomUuid(random: Random): string {
  const hex = random(16).toString('hex');
  const variant = '89ab'[Number.parseInt(hex.slice(16, 17), 16) % 4];
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20)}`;
}
