import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';
import type { Status } from '../../../../engine/channel/client.ts';
import type { Connection, ValueObject } from '../../gjs/index.ts';
import { t } from '../strings.ts';
import { addActions } from '../ui/actions.ts';
import { button, column, named, paragraph, printable, scrolling, show } from '../ui/widgets.ts';

interface Credentials {
  readonly username: string;
  readonly passphrase: string;
  readonly code: string;
}

export interface DemoAccount extends Credentials {
  readonly sourceUrl: string;
}

export interface SignInOptions {
  readonly api: Connection['api'];
  readonly status: Status;
  /** Has a value only in the demo, which keeps its code current. */
  readonly demo: ValueObject<DemoAccount>;
  readonly note?: string | null;
  /** Given where working offline is a choice. */
  readonly onOffline?: () => void;
}

const centred = (classes: string, label: string): Gtk.Label =>
  paragraph(classes, { label, xalign: 0.5, justify: Gtk.Justification.CENTER });

/** In libadwaita 1.2 a row would take the focus itself, and not pass it to its text. */
const focus = (field: Adw.EntryRow | undefined): boolean => field?.get_delegate()?.grab_focus() ?? false;

function demoCard(demo: ValueObject<DemoAccount>): Gtk.Widget {
  const account = centred('caption', '');
  const link = new Gtk.LinkButton({ label: t.demo.sourcePage, uri: '', halign: Gtk.Align.CENTER });
  const enter = button(t.demo.enter, 'sign-in.demo', 'suggested-action');
  const card = column([centred('heading', t.demo.lead), account, enter, link], {}, 'card padded');
  const render = (): void => {
    const { value } = demo;
    card.visible = value !== null;
    if (!value) return;
    show(
      account,
      (['username', 'passphrase', 'code'] as const).map((key) => `${t.signIn[key]}: ${value[key]}`).join('\n'),
    );
    link.set_uri(value.sourceUrl);
  };
  demo.connect('notify::value', render);
  render();
  return card;
}

/** The form only signs in. Whoever shows it learns of success from the status. */
export function signInForm({ api, status, demo, note, onOffline }: SignInOptions): Gtk.Widget {
  const username = new Adw.EntryRow({ title: t.signIn.username });
  const passphrase = new Adw.PasswordEntryRow({ title: t.signIn.passphrase });
  const code = new Adw.EntryRow({ title: t.signIn.code, input_purpose: Gtk.InputPurpose.DIGITS });
  const rows = [username, passphrase, code];
  username.set_text(printable(status.journalist?.username ?? ''));
  const fields = new Gtk.ListBox({ selection_mode: Gtk.SelectionMode.NONE, css_classes: ['boxed-list'] });
  const error = paragraph('error', { accessible_role: Gtk.AccessibleRole.ALERT });
  show(error, note);
  const submit = button(t.signIn.title, 'sign-in.submit', 'suggested-action pill');
  const offline = [
    button(t.signIn.offline, 'sign-in.offline', 'pill'),
    centred('caption dim-label', t.signIn.offlineHelp),
  ];
  const form = column(
    [
      ...(onOffline ? [centred('title-1', t.name)] : []),
      centred('dim-label', status.pausedBy === 'expired' ? t.signIn.expired : t.signIn.lead),
      fields,
      error,
      submit,
      ...(onOffline && status.journalist ? offline : []),
      demoCard(demo),
    ],
    { spacing: 12, valign: Gtk.Align.CENTER },
    'padded',
  );

  let busy = false;
  const textOf = (field: Adw.EntryRow): string => field.get_text() ?? '';
  const firstEmpty = () => rows.find((field) => textOf(field) === '');
  const setBusy = (now: boolean): void => {
    busy = now;
    submit.label = now ? t.signIn.busy : t.signIn.title;
    refresh();
  };
  async function signIn(given: Credentials): Promise<void> {
    setBusy(true);
    show(error, null);
    await api
      .signIn({ username: given.username.trim(), passphrase: given.passphrase, code: given.code.replace(/\s/g, '') })
      .then(
        () => passphrase.set_text(''),
        ({ message }: Error) => {
          show(error, message);
          focus(code);
        },
      );
    code.set_text('');
    setBusy(false);
  }
  const typed = (): Credentials => ({ username: textOf(username), passphrase: textOf(passphrase), code: textOf(code) });
  const refresh = addActions(form, 'sign-in', () => ({
    submit: !busy && !firstEmpty() && (() => signIn(typed())),
    demo: !busy && (() => demo.value && signIn(demo.value)),
    offline: !busy && onOffline,
  }));
  for (const field of rows) {
    fields.append(named(field, field.get_title() ?? ''));
    field.connect('changed', refresh);
    field.connect('entry-activated', () => focus(firstEmpty()) || form.activate_action('sign-in.submit', null));
  }
  form.connect('map', () => void setTimeout(() => form.get_mapped() && focus(firstEmpty())));
  return scrolling(new Adw.Clamp({ child: form, maximum_size: 400 }));
}
