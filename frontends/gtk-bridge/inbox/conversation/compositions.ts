// Typed text stays here until the engine has taken it, so it outlives a switch of conversation and a failed save.
import type { BridgeError, Connection } from '../../gjs/index.ts';

const SAVE_DELAY_MS = 400;

export class Compositions {
  /** By source. Delete an entry whose text is being sent, or a later save would bring it back. */
  readonly unsaved = new Map<string, string>();
  readonly #api: Connection['api'];
  readonly #report: (message: string) => void;
  #due = false;
  #cutOff = false;

  constructor(api: Connection['api'], report: (message: string) => void) {
    this.#api = api;
    this.#report = report;
  }

  /** Further typing does not put the save off. */
  type(source: string, text: string): void {
    this.unsaved.set(source, text);
    if (!this.#due) setTimeout(() => this.#due && this.flush(), SAVE_DELAY_MS);
    this.#due = true;
  }

  /** Saves what was on its way when an engine stopped. Call it when another may have taken over. */
  resume(): void {
    if (this.#cutOff) void this.flush();
  }

  /** Resolves to whether everything is saved. */
  async flush(): Promise<boolean> {
    this.#due = this.#cutOff = false;
    const save = async ([source, text]: [string, string]): Promise<boolean> => {
      const error = await this.#api.compose({ source, text }).then(
        () => null,
        (failure: BridgeError) => (failure.code === 'not-found' ? null : failure),
      );
      if (error?.code === 'disconnected') this.#cutOff = true;
      else if (error) this.#report(error.message);
      else if (this.unsaved.get(source) === text) this.unsaved.delete(source);
      return !error;
    };
    return (await Promise.all([...this.unsaved].map(save))).every(Boolean);
  }
}
