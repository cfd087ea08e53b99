import { newSecret } from './guard.ts';

/** Secrets for URLs, which browsers and process lists remember. Each is good once, and not for long. */
export class Tickets<Value> {
  readonly #values = new Map<string, Value>();
  readonly #lifetimeMs: number;

  constructor(lifetimeMs: number) {
    this.#lifetimeMs = lifetimeMs;
  }

  issue(value: Value): string {
    const ticket = newSecret();
    this.#values.set(ticket, value);
    setTimeout(() => this.#values.delete(ticket), this.#lifetimeMs).unref();
    return ticket;
  }

  redeem(ticket: string): Value | undefined {
    const value = this.#values.get(ticket);
    this.#values.delete(ticket);
    return value;
  }
}
