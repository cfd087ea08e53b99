import { newSecret } from './guard.ts';

/** Secrets for URLs, which browsers and process lists remember. Each is good once, and not for long. */
export class Tickets<Value> {
  readonly #values = new Map<string, Value>();
  readonly #lifetimeMs: number;
  readonly #onExpiry: ((value: Value) => void) | undefined;

  /** `onExpiry` gets the value of a ticket that nobody redeemed. */
  constructor(lifetimeMs: number, onExpiry?: (value: Value) => void) {
    this.#lifetimeMs = lifetimeMs;
    this.#onExpiry = onExpiry;
  }

  issue(value: Value): string {
    const ticket = newSecret();
    this.#values.set(ticket, value);
    setTimeout(() => this.#values.delete(ticket) && this.#onExpiry?.(value), this.#lifetimeMs).unref();
    return ticket;
  }

  redeem(ticket: string): Value | undefined {
    const value = this.#values.get(ticket);
    this.#values.delete(ticket);
    return value;
  }
}
