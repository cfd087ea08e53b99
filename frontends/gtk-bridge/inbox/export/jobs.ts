// Every job has a banner until its ending is dismissed, whichever frontend or earlier run started it. A failure also
// opens a dialog, unless that would interrupt. Then the banner leads to it.
import Gtk from 'gi://Gtk?version=4.0';
import { type Job, needsPassphrase, wentWrong, wordsFor } from '../../../web/page/export/jobs.ts';
import type { Desk } from '../desk.ts';
import { t } from '../strings.ts';
import { addActions } from '../ui/actions.ts';
import { answerOf, questionDialog } from '../ui/dialogs.ts';
import { banner, column, excerpt, joined, offer, paragraph, setClass, show } from '../ui/widgets.ts';

const dismiss = ({ api }: Desk, { id }: Job): Promise<void> => api.dismissExports({ ids: [id] });

async function explain(desk: Desk, job: Job): Promise<void> {
  const title = wordsFor(job).states[job.state];
  const dialog = questionDialog({ title, subject: job.title, lines: [job.message ?? ''], no: t.dismiss });
  await answerOf(desk.front, dialog);
  if (!desk.closed) await dismiss(desk, job);
}

function jobBanner(desk: Desk, job: Job): Gtk.Widget {
  const [running, wrong] = [job.state === 'running', wentWrong(job)];
  const words = paragraph();
  show(words, joined([wordsFor(job).states[job.state], excerpt(job.title, 80, 1), !wrong && job.message]));
  const buttons = [
    offer(t.exports.stop, 'job.stop'),
    offer(t.exports.details, 'job.details'),
    offer(t.dismiss, 'job.dismiss'),
  ];
  const calm = running
    ? new Gtk.Spinner({ spinning: true })
    : new Gtk.Image({ icon_name: 'dialog-information-symbolic' });
  const widget = banner(words, buttons, wrong ? undefined : calm);
  setClass(widget, 'calm', !wrong);
  addActions(widget, 'job', () => ({
    stop: running && (() => desk.run(desk.api.cancelExport({ id: job.id }))),
    details: wrong && (() => desk.run(explain(desk, job))),
    dismiss: !running && !wrong && (() => desk.run(dismiss(desk, job))),
  }));
  return widget;
}

export function jobBanners(desk: Desk): Gtk.Widget {
  const box = column([], { spacing: 0 });
  const shown = new Map<Job, Gtk.Widget>();
  desk.jobs.listeners.add(() => {
    const jobs = desk.jobs.rows.filter(({ dismissed }) => !dismissed);
    for (const [job, widget] of shown) {
      if (!jobs.includes(job) && shown.delete(job)) box.remove(widget);
    }
    for (const job of jobs.filter((each) => !shown.has(each))) {
      const widget = jobBanner(desk, job);
      shown.set(job, widget);
      box.append(widget);
      if (wentWrong(job) && !needsPassphrase(job) && desk.mayInterrupt) desk.run(explain(desk, job));
    }
  });
  return box;
}
