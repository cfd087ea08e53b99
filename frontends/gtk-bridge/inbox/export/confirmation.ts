// The question before an export or a print job. It answers once, and the device is polled only while it is open.
import Gtk from 'gi://Gtk?version=4.0';
import type { ViewValue } from '../../../../engine/channel/client.ts';
import { type ExportRequest, wordsFor } from '../../../web/page/export/jobs.ts';
import { ValueObject } from '../../gjs/index.ts';
import type { Desk } from '../desk.ts';
import { size, t } from '../strings.ts';
import { answerOf, questionDialog } from '../ui/dialogs.ts';
import { column, named, paragraph, row, setClass, show } from '../ui/widgets.ts';

const LEFT_OUT_SHOWN = 4;
/** Fixed, so that nothing moves sideways when the device answers. */
const WIDTH_CHARS = 40;

type Preview = ViewValue<'export-preview'>;

export interface Confirmed {
  readonly to: 'drive' | 'printer' | 'file';
  readonly passphrase?: string;
}

function contentsOf({ sources, bytes, empty }: Preview): string {
  const transcripts = sources.filter(({ transcript }) => transcript).length;
  return empty
    ? t.exports.nothing
    : t.exports.holds(transcripts, sources.flatMap(({ files }) => files).length, size(bytes));
}

function leftOutOf({ leftOut }: Preview): string | false {
  const lines = leftOut
    .slice(0, LEFT_OUT_SHOWN)
    .map(({ kind, counter, reason }) => t.exports.absent(kind, counter, reason));
  if (leftOut.length > LEFT_OUT_SHOWN) lines.push(t.exports.more(leftOut.length - LEFT_OUT_SHOWN));
  return lines.length > 0 && [t.exports.leftOut(leftOut.length), ...lines].join('\n• ');
}

/** `refusal` is why the last passphrase did not do. Resolves to null if the journalist declines. */
export async function confirmExport(
  desk: Desk,
  request: ExportRequest,
  refusal: string | null,
): Promise<Confirmed | null> {
  const deviceName = request.print ? 'printer' : 'drive';
  const { title, lead } = wordsFor({ to: deviceName });
  const [preview, device] = [new ValueObject<Preview>(), new ValueObject<ViewValue<'drive'>>()];
  const text = (classes = ''): Gtk.Label =>
    paragraph(classes, { width_chars: WIDTH_CHARS, max_width_chars: WIDTH_CHARS });
  const [contents, leftOut, state, advice, error] = [text(), text('warning'), text('heading'), text(), text('error')];
  const toDrive = new Gtk.CheckButton({ label: t.exports.destinations.drive, active: true });
  const toFile = new Gtk.CheckButton({ label: t.exports.destinations.download, group: toDrive });
  const choice = named(row([toDrive, toFile], { visible: !request.print, spacing: 12 }), t.exports.destination);
  const field = named(new Gtk.PasswordEntry({ placeholder_text: t.exports.passphrase }), t.exports.passphrase);
  const status = column([state, advice], { spacing: 2, accessible_role: Gtk.AccessibleRole.STATUS }, 'card padded');
  const question = { title, subject: request.subject, lines: [lead], yes: title, harmless: true };
  const dialog = questionDialog(question, [contents, leftOut, choice, status, error, field]);

  function render(): void {
    const now = toFile.active ? null : (device.value?.state ?? 'waiting');
    show(contents, preview.value ? contentsOf(preview.value) : t.loading);
    show(leftOut, preview.value && leftOutOf(preview.value));
    show(state, now && t.exports.device[now]);
    show(advice, now ? device.value?.message : t.window.unencrypted);
    show(error, now === 'locked' && refusal);
    setClass(state, 'success', now === 'ready');
    setClass(state, 'error', now === 'missing' || now === 'error');
    const appears = now === 'locked' && !field.visible;
    field.visible = now === 'locked';
    if (appears) field.grab_focus();
    const possible = now === null || now === 'ready' || (now === 'locked' && field.text !== '');
    dialog.set_response_label('yes', now ? title : t.window.saveArchive);
    dialog.set_response_enabled('yes', possible && preview.value?.empty === false);
  }
  const watchDevice = (): (() => void) => desk.connection.watch(deviceName, {}, device);
  const stopPreview = desk.connection.watch('export-preview', request.selection, preview);
  let stopDevice = watchDevice();
  toFile.connect('toggled', () => {
    stopDevice();
    device.replace(null);
    if (!toFile.active) stopDevice = watchDevice();
    render();
  });
  for (const view of [preview, device]) view.connect('notify::value', render);
  field.connect('changed', render);
  field.connect('activate', () => {
    if (!dialog.get_response_enabled('yes')) return;
    dialog.response('yes');
    dialog.close();
  });
  render();

  const agreed = await answerOf(desk.front, dialog);
  stopPreview();
  stopDevice();
  const passphrase = field.visible ? (field.text ?? undefined) : undefined;
  field.set_text('');
  return agreed ? { to: toFile.active ? 'file' : deviceName, passphrase } : null;
}
