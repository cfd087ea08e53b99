// Journalists' accounts, signing in, and the life of a token.
import { Secret, TOTP } from 'otpauth';
import { type Random, randomUuid } from '../../../engine/effects.ts';

const MINUTE_MS = 60_000;
const TOKEN_MS = 120 * MINUTE_MS;
const RENEWAL_WINDOW_MS = 30 * MINUTE_MS;
const RENEWALS = 5;
const ATTEMPTS_A_MINUTE = 5;

export interface Account {
  readonly uuid: string;
  username: string;
  firstName: string | null;
  lastName: string | null;
  passphrase: string;
  /** Base32, as an authenticator app takes it. */
  readonly otpSecret: string;
  readonly isAdmin: boolean;
  lastLogin: number | null;
  /** The only code that is refused as used. */
  lastCode: string | null;
  /** When sign-in was tried within the last minute. */
  attempts: number[];
}

export type NewAccount = Pick<Account, 'username'> & Partial<Account>;

export interface Token {
  readonly value: string;
  readonly account: Account;
  expires: number;
  renewals: number;
}

export interface World {
  readonly now: () => number;
  readonly random: Random;
  readonly checkCode: (account: Account, code: string, now: number) => boolean;
}

export const totpCode = ({ otpSecret }: Account, now: number): string =>
  new TOTP({ secret: otpSecret }).generate({ timestamp: now });

export const checkTotp: World['checkCode'] = ({ otpSecret }, token, timestamp) =>
  new TOTP({ secret: otpSecret }).validate({ token, timestamp, window: 1 }) !== null;

export class Accounts {
  readonly all = new Map<string, Account>();
  /** A token that has run out stays here until it is next presented. */
  readonly tokens = new Map<string, Token>();
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
  }

  add(given: NewAccount): Account {
    const { random } = this.#world;
    const account: Account = {
      uuid: randomUuid(random),
      firstName: null,
      lastName: null,
      passphrase: random(16).toString('hex'),
      otpSecret: Secret.fromHex(random(20).toString('hex')).base32,
      isAdmin: false,
      lastLogin: null,
      lastCode: null,
      attempts: [],
      ...given,
    };
    this.all.set(account.uuid, account);
    return account;
  }

  named(username: string): Account | undefined {
    return [...this.all.values()].find((account) => account.username === username);
  }

  /** Null whatever the reason. Refused attempts count towards the throttle, and a wrong passphrase spends the code. */
  signIn(username: string, passphrase: string, code: string): Token | null {
    const account = this.named(username);
    if (!account) return null;
    const now = this.#world.now();
    account.attempts = [...account.attempts.filter((time) => time > now - MINUTE_MS), now];
    if (account.attempts.length > ATTEMPTS_A_MINUTE) return null;
    if (code === account.lastCode || !this.#world.checkCode(account, code, now)) return null;
    account.lastCode = code;
    if (passphrase !== account.passphrase) return null;
    account.lastLogin = now;
    const value = this.#world.random(32).toString('base64url');
    const token: Token = { value, account, expires: now + TOKEN_MS, renewals: 0 };
    this.tokens.set(value, token);
    return token;
  }

  /** Using a token near its end prolongs it. */
  authenticate(value: string): Token | null {
    const token = this.tokens.get(value);
    if (!token) return null;
    const left = token.expires - this.#world.now();
    if (left <= 0 || !this.all.has(token.account.uuid)) {
      this.tokens.delete(value);
      return null;
    }
    if (left < RENEWAL_WINDOW_MS && token.renewals < RENEWALS) {
      token.expires += TOKEN_MS;
      token.renewals++;
    }
    return token;
  }

  /** Ends the tokens of one account, or of all. */
  expireTokens(account?: Account): void {
    for (const token of this.tokens.values())
      if (!account || token.account === account) this.tokens.delete(token.value);
  }
}
