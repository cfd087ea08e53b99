// Every job is on show until its ending has been dismissed: in the dialog that started it, or else as a notice.
import { CircleAlert, FileOutput, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { EngineApi } from '../../../../engine/channel/client.ts';
import { useView } from '../channel/engine.ts';
import { t } from '../strings.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { isTyping } from '../ui/shortcuts.ts';
import { ExportDialog } from './export-dialog.tsx';
import { type ExportRequest, type Job, needsPassphrase, wentWrong, wordsFor } from './jobs.ts';

function Failure({ job, onClose }: { job: Job; onClose(): void }) {
  return (
    <Dialog firm title={wordsFor(job).states[job.state]} lead={job.message ?? ''} onClose={onClose}>
      <div className="export">
        <p className="subject" dir="auto">
          {job.title}
        </p>
        <div className="dialog-buttons">
          <Button onClick={onClose}>{t.dismiss}</Button>
        </div>
      </div>
    </Dialog>
  );
}

interface NoticeProps {
  readonly job: Job;
  onStop(): void;
  onDetails(): void;
  onDismiss(): void;
}

function Notice({ job, onStop, onDetails, onDismiss }: NoticeProps) {
  const { state, title, message } = job;
  const wrong = wentWrong(job);
  return (
    <div className="toast">
      {wrong ? <CircleAlert /> : <FileOutput />}
      <p>
        <strong>{wordsFor(job).states[state]}</strong> · <bdi>{title}</bdi>
        {!wrong && message && <span className="toast-detail">{message}</span>}
      </p>
      {state === 'running' && <Button onClick={onStop}>{t.exports.stop}</Button>}
      {wrong && <Button onClick={onDetails}>{t.exports.details}</Button>}
      {state !== 'running' && !wrong && <IconButton label={t.dismiss} icon={X} onClick={onDismiss} />}
    </div>
  );
}

interface ExportsProps {
  readonly request: ExportRequest | null;
  run(work: (api: EngineApi) => Promise<unknown>): void;
  onClose(): void;
}

export function Exports({ request, run, onClose }: ExportsProps) {
  const { value: jobs = [] } = useView('export-jobs');
  const [id, setId] = useState(() => crypto.randomUUID());
  const [explained, explain] = useState<string | null>(null);
  // A job that this page has dismissed is hidden at once, without waiting for the view.
  const [seen, setSeen] = useState<readonly string[]>([]);
  const others = jobs.filter((job) => !job.dismissed && job.id !== id && !seen.includes(job.id));
  const failure = others.find((job) => job.id === explained);

  const renew = (): void => setId(crypto.randomUUID());
  const stop = (running: string): void => run((api) => api.cancelExport({ id: running }));
  function dismiss(ended: string): void {
    setSeen([...seen, ended]);
    run((api) => api.dismissExports({ ids: [ended] }));
  }

  // A dialog would swallow what someone is typing, or cover another. Then the notice leads to it.
  const unexplained = others.find((job) => wentWrong(job) && !needsPassphrase(job))?.id;
  useEffect(() => {
    if (unexplained && !isTyping() && !document.querySelector('.dialog')) explain(unexplained);
  }, [unexplained]);

  return (
    <>
      {request && (
        <ExportDialog
          request={request}
          id={id}
          job={jobs.find((job) => job.id === id)}
          onDismiss={() => dismiss(id)}
          onStop={() => stop(id)}
          onNewId={renew}
          onClose={() => {
            renew();
            onClose();
          }}
        />
      )}
      {failure && <Failure job={failure} onClose={() => dismiss(failure.id)} />}
      {others.map(
        (job) =>
          job !== failure && (
            <Notice
              key={job.id}
              job={job}
              onStop={() => stop(job.id)}
              onDetails={() => explain(job.id)}
              onDismiss={() => dismiss(job.id)}
            />
          ),
      )}
    </>
  );
}
