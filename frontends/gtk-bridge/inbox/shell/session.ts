// Chooses what the window shows: the sign-in screen, the inbox, or why there is no engine.
import Adw from 'gi://Adw?version=1';
import type Gtk from 'gi://Gtk?version=4.0';
import type { Status } from '../../../../engine/channel/client.ts';
import { type Connection, ValueObject } from '../../gjs/index.ts';
import { Desk } from '../desk.ts';
import { t } from '../strings.ts';
import { confirm } from '../ui/dialogs.ts';
import { column, placeholder } from '../ui/widgets.ts';
import { inbox } from './inbox.ts';
import { type DemoAccount, signInForm } from './sign-in.ts';

export class Session {
  readonly #window: Adw.ApplicationWindow;
  readonly #connection: Connection;
  readonly #demo: ValueObject<DemoAccount>;
  readonly #status = new ValueObject<Status>();
  #desk: Desk | null = null;
  #last: Status | null = null;
  #ended = false;

  constructor(window: Adw.ApplicationWindow, connection: Connection, demo: ValueObject<DemoAccount>) {
    this.#window = window;
    this.#connection = connection;
    this.#demo = demo;
    this.#show(placeholder('mail-unread', [t.link.connecting]));
    this.#status.connect('notify::value', () => this.#follow(this.#status.value as Status));
    connection.watch('status', {}, this.#status);
    connection.onViewError = ({ message }) =>
      this.#desk ? this.#desk.tell(message) : this.#show(placeholder('dialog-error', [t.viewFailed, message]));
    void connection.closed.then((reason) => {
      if (!this.#ended) this.#show(placeholder('dialog-error', [t.window.stopped, reason || t.window.stoppedHelp]));
    });
  }

  /** Closing the window may stop the engine, so it asks first while a job runs. */
  async mayClose(): Promise<boolean> {
    const question = { title: t.window.jobRunning, lines: [t.window.jobRunningEffect], yes: t.close };
    return !this.#desk?.jobs.rows.some(({ state }) => state === 'running') || confirm(this.#window, question);
  }

  /** Saves what is being typed. Resolves to false if that failed and the journalist would rather stay. */
  async end(): Promise<boolean> {
    if (!(await this.#mayLeave())) return false;
    this.#ended = true;
    this.#desk?.close();
    this.#desk = null;
    return true;
  }

  async #mayLeave(): Promise<boolean> {
    const question = { title: t.window.unsaved, lines: [t.window.unsavedEffect], yes: t.close };
    return !this.#desk || (await this.#desk.compositions.flush()) || confirm(this.#window, question);
  }

  /** A sign-in that merely ends leaves the inbox open, working offline. Another journalist's opens it afresh. */
  #follow(status: Status): void {
    const last = this.#last;
    this.#last = status;
    if (this.#ended) return;
    const changedHands = status.journalist?.uuid !== last?.journalist?.uuid;
    if (this.#desk ? changedHands : status.signedIn && !last?.signedIn) this.#enter();
    else if (!last) this.#showSignIn(null);
  }

  #enter(): void {
    this.#desk?.close();
    this.#desk = new Desk(this.#window, this.#connection, this.#status);
    this.#setContent(inbox(this.#desk, this.#demo, () => void this.#signOut()));
  }

  async #signOut(): Promise<void> {
    if (!(await this.#mayLeave())) return;
    this.#showSignIn(null);
    if (!this.#last?.signedIn) return;
    const note = await this.#connection.api.signOut().then(
      ({ revoked }) => (revoked ? null : t.signIn.notRevoked),
      ({ message }: Error) => message,
    );
    if (note && !this.#desk && !this.#ended) this.#showSignIn(note);
  }

  #showSignIn(note: string | null): void {
    const [api, status, demo] = [this.#connection.api, this.#last as Status, this.#demo];
    this.#show(signInForm({ api, status, demo, note, onOffline: () => this.#enter() }));
  }

  /** GTK would send keys to the removed widget that had the focus, until it next paints. */
  #setContent(content: Gtk.Widget): void {
    this.#window.set_focus(null);
    this.#window.set_content(content);
  }

  #show(screen: Gtk.Widget): void {
    this.#desk?.close();
    this.#desk = null;
    this.#setContent(column([new Adw.HeaderBar({ css_classes: ['flat'] }), screen]));
  }
}
