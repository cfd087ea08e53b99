// Typed text on its way to the engine. It stays here until the engine has taken it, so it outlives a switch of
// conversation and a lost connection.
import type { EngineApi } from '../../../../engine/channel/client.ts';
import { codeOf } from '../channel/engine.ts';

const SAVE_DELAY_MS = 400;

interface Unsaved {
  readonly text: string;
  state: 'waiting' | 'saving' | 'failed';
}

export class Compositions {
  readonly #unsaved = new Map<string, Unsaved>();
  readonly #report: (message: string) => void;
  #api: EngineApi | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(report: (message: string) => void) {
    this.#report = report;
  }

  /** Closing the page now would lose text. */
  get atRisk(): boolean {
    return [...this.#unsaved.values()].some(({ state }) => !this.#api || state === 'failed');
  }

  connect(api: EngineApi | null): void {
    this.#api = api;
    this.flush();
  }

  unsaved(source: string): string | undefined {
    return this.#unsaved.get(source)?.text;
  }

  /** Typing does not put the save off, so a crash costs at most the delay's worth of text. */
  type(source: string, text: string): void {
    this.#unsaved.set(source, { text, state: 'waiting' });
    this.#timer ??= setTimeout(() => this.flush(), SAVE_DELAY_MS);
  }

  /** For text that is being sent: a later save would bring it back as a composition. */
  forget(source: string): void {
    this.#unsaved.delete(source);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const [source, entry] of this.#unsaved) {
      if (this.#api && entry.state !== 'saving') void this.#save(this.#api, source, entry);
    }
  }

  async #save(api: EngineApi, source: string, entry: Unsaved): Promise<void> {
    entry.state = 'saving';
    try {
      await api.compose({ source, text: entry.text });
    } catch (error) {
      // A deleted source takes its composition with it.
      if (codeOf(error) !== 'not-found') {
        entry.state = 'failed';
        if (codeOf(error) !== 'disconnected') this.#report((error as Error).message);
        return;
      }
    }
    if (this.#unsaved.get(source) === entry) this.#unsaved.delete(source);
  }
}
