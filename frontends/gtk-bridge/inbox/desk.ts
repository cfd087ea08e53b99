// What every part of the inbox needs: the engine, the views that all of them read, and ways to speak to the journalist.
import Adw from 'gi://Adw?version=1';
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import type { Capabilities, OutboxRow, ProblemCode, Status, Transfer } from '../../../engine/channel/client.ts';
import type { Job } from '../../web/page/export/jobs.ts';
import { type BridgeError, type Connection, ValueObject, ViewList, type Watcher } from '../gjs/index.ts';
import { Compositions } from './conversation/compositions.ts';
import { confirm, type Question } from './ui/dialogs.ts';
import { escaped } from './ui/widgets.ts';

const TOAST_SECONDS = 8;

export const unless =
  (...codes: ProblemCode[]) =>
  (error: BridgeError): void => {
    if (!codes.includes(error.code)) throw error;
  };

/** Lasts from entering the inbox until leaving it, and belongs to one journalist. */
export class Desk {
  readonly window: Gtk.Window;
  readonly connection: Connection;
  readonly api: Connection['api'];
  readonly toasts = new Adw.ToastOverlay();
  readonly outbox = new ViewList<OutboxRow>(({ id }) => id);
  readonly transfers = new ViewList<Transfer>(({ uuid }) => uuid);
  readonly jobs = new ViewList<Job>(({ id }) => id);
  readonly capabilities = new ValueObject<Capabilities>();
  readonly compositions: Compositions;
  /** Called when the status, the outbox, a transfer or the window's focus has changed. */
  readonly listeners = new Set<() => void>();
  readonly #status: ValueObject<Status>;
  readonly #endings: (() => void)[] = [];
  #closed = false;
  /** Whether the last key since the window got the focus was no shortcut. */
  #typed = false;

  constructor(window: Gtk.Window, connection: Connection, status: ValueObject<Status>) {
    this.window = window;
    this.connection = connection;
    this.api = connection.api;
    this.#status = status;
    this.compositions = new Compositions(this.api, (message) => this.tell(message));
    const changed = (): void => {
      for (const listener of this.listeners) listener();
    };
    const [onStatus, onFocus] = [
      status.connect('notify::value', changed),
      window.connect('notify::is-active', changed),
    ];
    this.onClose(() => status.disconnect(onStatus));
    this.onClose(() => window.disconnect(onFocus));
    this.#noteTyping();
    this.listeners.add(() => this.compositions.resume());
    this.outbox.listeners.add(changed);
    this.transfers.listeners.add(changed);
    this.watch('outbox', {}, this.outbox);
    this.watch('transfers', {}, this.transfers);
    this.watch('export-jobs', {}, this.jobs);
    this.watch('capabilities', {}, this.capabilities);
  }

  get status(): Status {
    return this.#status.value as Status;
  }

  watch<Value>(view: string, params: object, watcher: Watcher<Value>): void {
    this.onClose(this.connection.watch(view, params, watcher));
  }

  tell(message: string): void {
    this.toasts.add_toast(new Adw.Toast({ title: escaped(message), timeout: TOAST_SECONDS }));
  }

  /** Shows the error, if the work fails. */
  run(work: Promise<unknown>): void {
    work.catch(unless('disconnected')).catch(({ message }: Error) => this.tell(message));
  }

  /** Does the work if the journalist agrees. */
  ask(question: Question, work: () => Promise<unknown>): void {
    this.run(confirm(this.front, question).then((agreed) => agreed && work()));
  }

  /** The window that a new dialog belongs over. */
  get front(): Gtk.Window {
    return this.#dialogsOver(this.window)[0] ?? this.window;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Whether a dialog that nobody asked for would neither cover another nor swallow what is being typed. */
  get mayInterrupt(): boolean {
    const focus = this.window.get_focus();
    const typing = this.#typed && (focus instanceof Gtk.TextView || focus instanceof Gtk.Text);
    return !this.#closed && !typing && this.front === this.window;
  }

  onClose(ending: () => void): void {
    this.#endings.push(ending);
  }

  close(): void {
    this.#closed = true;
    void this.compositions.flush();
    for (const ending of this.#endings) ending();
    for (const dialog of this.#dialogsOver(this.window)) dialog.close();
  }

  #noteTyping(): void {
    const keys = new Gtk.EventControllerKey({ propagation_phase: Gtk.PropagationPhase.CAPTURE });
    keys.connect('key-pressed', (_keys, _key, _code, modifiers) => {
      this.#typed = !(modifiers & Gdk.ModifierType.CONTROL_MASK);
      return false;
    });
    const onFocus = this.window.connect('notify::is-active', () => {
      this.#typed = false;
    });
    this.window.add_controller(keys);
    this.onClose(() => this.window.remove_controller(keys));
    this.onClose(() => this.window.disconnect(onFocus));
  }

  #dialogsOver(parent: Gtk.Window): Gtk.Window[] {
    return (Gtk.Window.list_toplevels() as Gtk.Window[])
      .filter((each) => each.visible && each.get_transient_for() === parent)
      .flatMap((each) => [...this.#dialogsOver(each), each]);
  }
}
