// Signing in and out, and noticing when the token or the network has gone.
import type { Event } from '../../events/index.ts';
import type { Problem } from '../../events/problems.ts';
import { session } from '../../projections/state/session.ts';
import type { Context } from '../context.ts';
import { toProblem } from '../errors.ts';
import type { Queue } from '../jobs/queue.ts';
import { limits } from '../limits.ts';
import { statusError, type Witness } from '../server/http.ts';
import { type Connection, type Credentials, signIn } from '../server/sign-in.ts';

const SIGNED_OUT: Problem = { code: 'sign-in-needed', message: 'Nobody is signed in. Sign in first.', status: null };

export class Sessions {
  readonly #context: Context;
  readonly #queue: Queue;
  #last: Promise<unknown> = Promise.resolve();

  constructor(context: Context, queue: Queue) {
    this.#context = context;
    this.#queue = queue;
  }

  /** Whoever was signed in stays so until the new sign-in has been accepted. */
  signIn(credentials: Credentials): Promise<Connection> {
    const { transport, recorder } = this.#context;
    return this.#inTurn(async () => {
      let connection: Connection | undefined;
      const witness = this.#witness(() => connection === this.#queue.connection);
      try {
        connection = await signIn(transport, credentials, witness);
      } catch (error) {
        recorder.record([{ type: 'SignInFailed', ...toProblem(error) }]);
        throw error;
      }
      try {
        if (this.#queue.connection) await this.#end();
        recorder.record([{ type: 'SignedIn', journalist: connection.journalist, api: connection.api.version }]);
      } catch (error) {
        await connection.revoke();
        throw error;
      }
      this.#queue.connect(connection);
      return connection;
    });
  }

  /** Resolves to whether the token is known to be dead. It is forgotten either way. */
  signOut(): Promise<boolean> {
    return this.#inTurn(() => this.#end());
  }

  async #end(): Promise<boolean> {
    const { connection } = this.#queue;
    const stopped = this.#queue.disconnect(SIGNED_OUT);
    if (this.#context.store.state(session).signIn !== 'signed-out') this.#note({ type: 'SignedOut' });
    const [revoked] = await Promise.all([connection?.revoke() ?? true, stopped]);
    return revoked;
  }

  #witness(isCurrent: () => boolean): Witness {
    const { store } = this.#context;
    let losses = 0;
    return {
      answered: (head) => {
        if (!isCurrent()) return;
        losses = 0;
        if (head.status === 403) {
          // The server has no 401, and a token's stated expiry is not its real one.
          void this.#queue.disconnect(toProblem(statusError(head)));
          this.#note({ type: 'SignInExpired' });
        } else if (store.state(session).outage) this.#note({ type: 'NetworkReturned' });
      },
      failed: (error) => {
        const problem = toProblem(error);
        if (problem.code === 'timeout' || problem.code === 'connection-lost') losses++;
        else if (problem.code !== 'unreachable') return;
        const dead = problem.code === 'unreachable' || losses >= limits.lossesBeforePause;
        if (!dead || !isCurrent() || store.state(session).outage) return;
        this.#note({ type: 'NetworkLost', ...problem });
        this.#queue.rounds.probeSoon();
      },
    };
  }

  /** For what must go ahead even if it cannot be journalled. */
  #note(event: Event): void {
    try {
      this.#context.recorder.record([event]);
    } catch (error) {
      this.#queue.fault(error);
    }
  }

  #inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }
}
