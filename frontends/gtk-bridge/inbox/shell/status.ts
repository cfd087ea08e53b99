// The status line under the list, and banners for what needs the journalist's attention.
import Gtk from 'gi://Gtk?version=4.0';
import type { Notice, SourceRow, Status } from '../../../../engine/channel/client.ts';
import { ViewList } from '../../gjs/index.ts';
import type { Desk } from '../desk.ts';
import { jobBanners } from '../export/jobs.ts';
import { shortTime, t } from '../strings.ts';
import { banner, button, column, joined, line, offer, paragraph, row, setClass, show } from '../ui/widgets.ts';
import { updateQuestion } from './updates.ts';

function headline({ state, pausedBy, error }: Status): string {
  if (pausedBy) return t.status.pausedBy[pausedBy];
  return t.status[state === 'offline' || state === 'syncing' ? state : error ? 'troubled' : 'idle'];
}

const detail = (status: Status): string | false =>
  joined([
    status.pendingTexts > 0 && t.status.textsLeft(status.pendingTexts),
    status.pendingFiles > 0 && t.status.filesLeft(status.pendingFiles),
    status.failedItems > 0 && t.status.failedItems(status.failedItems),
  ]) ||
  (status.lastSyncedAt
    ? t.status.lastSynced(shortTime(status.lastSyncedAt, Date.now()))
    : status.state === 'syncing' && t.status.firstSync);

export function statusBar(desk: Desk): Gtk.Widget {
  const [title, more] = [line('heading'), paragraph('caption dim-label', { max_width_chars: 1 })];
  const spinner = new Gtk.Spinner();
  const resume = button(t.status.resume, 'inbox.resume');
  const outbox = button(t.outbox.title, 'inbox.outbox');
  const words = column([title, more], { spacing: 0, hexpand: true, accessible_role: Gtk.AccessibleRole.STATUS });
  const render = (): void => {
    const { status } = desk;
    show(title, headline(status));
    show(more, detail(status));
    spinner.visible = spinner.spinning = status.state === 'syncing';
    resume.visible = status.pausedBy === 'journalist';
    outbox.label = status.unsentActions > 0 ? `${t.outbox.title} (${status.unsentActions})` : t.outbox.title;
    setClass(outbox, 'error', status.failedActions > 0);
  };
  desk.listeners.add(render);
  render();
  return row([words, spinner, offer(t.signIn.title, 'inbox.sign-in'), resume, outbox], {}, 'padded');
}

export function banners(desk: Desk): Gtk.Widget {
  const notices = new ViewList<Notice>(({ source }) => source);
  const toReview = new ViewList<SourceRow>(({ uuid }) => uuid);
  const counted = (count: number, words: (n: number) => string): string | false => count > 0 && words(count);
  const failure = ({ pausedBy, signedIn, error }: Status) =>
    (pausedBy === 'fault' || (signedIn && pausedBy !== 'journalist')) && error?.message;
  const stopped = (): number => desk.outbox.rows.filter(({ state }) => state === 'needs-confirmation').length;
  const unsent = (): number => notices.rows.reduce((sum, { count }) => sum + count, 0);
  const kinds: [text: () => string | false | undefined, label: string, action: string][] = [
    [() => desk.status.pausedBy === 'expired' && t.signIn.expired, t.signIn.again, 'inbox.sign-in'],
    [() => failure(desk.status), t.status.tryNow, 'inbox.resume'],
    [() => counted(unsent(), t.notices.repliesUnsent), t.dismiss, 'inbox.dismiss'],
    [() => counted(stopped(), t.notices.sourceWrote), t.notices.review, 'inbox.outbox'],
    [() => counted(toReview.rows.length, t.notices.pendingDeletion), t.notices.review, 'inbox.review'],
  ];
  const widgets = kinds.map(([text, label, action]) => {
    const words = paragraph();
    const widget = banner(words, [button(label, action)]);
    const render = (): void => {
      show(words, text());
      widget.visible = words.visible;
    };
    for (const { listeners } of [desk, notices, toReview]) listeners.add(render);
    render();
    return widget;
  });
  desk.watch('notices', {}, notices);
  desk.watch('sources', { pendingDeletion: true }, toReview);
  return column([...widgets, jobBanners(desk), updateQuestion(desk)], { spacing: 0 });
}
