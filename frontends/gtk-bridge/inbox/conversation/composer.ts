import Gtk from 'gi://Gtk?version=4.0';
import type { SourceDetail } from '../../../../engine/channel/client.ts';
import type { BridgeError } from '../../gjs/index.ts';
import { type Desk, unless } from '../desk.ts';
import { t } from '../strings.ts';
import { addActions } from '../ui/actions.ts';
import { shortcutsOf } from '../ui/dialogs.ts';
import { button, column, line, named, paragraph, printable, row, scrolling, setClass, show } from '../ui/widgets.ts';

/** The reply field of one source. */
export class Composer {
  readonly widget: Gtk.Box;
  readonly field = new Gtk.TextView({
    wrap_mode: Gtk.WrapMode.WORD_CHAR,
    accepts_tab: false,
    // Asks input methods not to learn from what is typed.
    input_hints: Gtk.InputHints.PRIVATE,
  });
  readonly #buffer = this.field.get_buffer();
  readonly #obstacle = paragraph('dim-label');
  readonly #prompt = line('dim-label', { valign: Gtk.Align.START, can_target: false });
  readonly #hint = paragraph('caption', { hexpand: true });
  readonly #box: Gtk.Box;
  readonly #desk: Desk;
  readonly #refresh: () => void;
  #source: SourceDetail;
  #error: string | null = null;
  #edits = 0;
  #loading = false;

  constructor(desk: Desk, source: SourceDetail, onSend: () => void) {
    this.#desk = desk;
    this.#source = source;
    const heights = { vexpand: false, min_content_height: 48, max_content_height: 180, propagate_natural_height: true };
    const overlay = new Gtk.Overlay({ child: scrolling(named(this.field, t.composer.label), heights) });
    overlay.add_overlay(this.#prompt);
    const foot = row([this.#hint, button(t.composer.send, 'composer.send', 'suggested-action')]);
    this.#box = column([overlay, foot], {}, 'card padded composer');
    this.widget = column([this.#obstacle, this.#box], {}, 'padded');
    const send = (): void => {
      void this.#send();
      onSend();
    };
    this.#refresh = addActions(this.widget, 'composer', () => ({
      send: !this.#source.cannotReply && this.#text.trim() !== '' && send,
    }));
    const keys = shortcutsOf({ 'composer.send': '<Control>Return|<Control>KP_Enter' });
    keys.set_propagation_phase(Gtk.PropagationPhase.CAPTURE);
    this.field.add_controller(keys);

    this.#load(desk.compositions.unsaved.get(source.uuid) ?? source.composition);
    this.#buffer.connect('changed', () => {
      if (this.#loading) return;
      this.#edits++;
      this.#error = null;
      desk.compositions.type(source.uuid, this.#text);
      this.#render();
    });
  }

  update(source: SourceDetail): void {
    const changed = source.composition !== this.#source.composition;
    this.#source = source;
    if (changed && !this.#desk.compositions.unsaved.has(source.uuid)) this.#desk.run(this.#adopt());
    this.#render();
  }

  get #text(): string {
    return this.#buffer.text ?? '';
  }

  /** Takes what another frontend has typed. A change may be the late echo of a save from here, but a read cannot be. */
  async #adopt(): Promise<void> {
    const edits = this.#edits;
    const request = { view: 'source', params: { source: this.#source.uuid } };
    const now = (await this.#desk.api.read(request).catch(unless('not-found')))?.value as SourceDetail | null;
    if (now && edits === this.#edits && now.composition !== this.#text) this.#load(now.composition);
  }

  #load(text: string): void {
    this.#loading = true;
    this.#buffer.set_text(printable(text), -1);
    this.#loading = false;
    this.#render();
  }

  /** Empties the field at once, so that a second press sends nothing. */
  async #send(): Promise<void> {
    const { api, compositions } = this.#desk;
    const [source, text] = [this.#source.uuid, this.#text];
    this.#edits++;
    this.#error = null;
    compositions.unsaved.delete(source);
    this.#load('');
    this.field.grab_focus();
    await api.reply({ source, text, composed: true }).catch(({ code, message }: BridgeError) => {
      this.#error = code === 'disconnected' ? t.composer.unsure : message;
      this.#edits++;
      this.#load(['', text].includes(this.#text) ? text : `${text}\n\n${this.#text}`);
      compositions.type(source, this.#text);
      if (!this.widget.get_mapped()) this.#desk.tell(this.#error);
    });
  }

  #render(): void {
    const { cannotReply, designation } = this.#source;
    const { signedIn, pausedBy } = this.#desk.status;
    const empty = this.#buffer.get_char_count() === 0;
    show(this.#obstacle, cannotReply && t.composer.obstacles[cannotReply]);
    show(this.#prompt, empty && t.composer.placeholder(designation));
    show(this.#hint, this.#error ?? t.composer[!signedIn ? 'afterSignIn' : pausedBy ? 'later' : 'hint']);
    setClass(this.#hint, 'error', this.#error !== null);
    setClass(this.#hint, 'dim-label', this.#error === null);
    this.#box.visible = !cannotReply || !empty;
    this.#refresh();
  }
}
