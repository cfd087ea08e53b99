// One confirmation makes one job: the id changes only after a refused passphrase, and the engine runs an id once. The
// job is followed in its view, so its ending arrives even if the connection was lost meanwhile.
import { type MouseEvent, useEffect, useEffectEvent, useRef, useState } from 'react';
import { codeOf, useEngine, useView } from '../channel/engine.ts';
import { saveArchive } from '../channel/server.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Contents } from './contents.tsx';
import { type ExportRequest, type Job, needsPassphrase, type Target, wordsFor } from './jobs.ts';
import { StartDownload, StartOnDevice } from './start.tsx';

interface ExportDialogProps {
  readonly request: ExportRequest;
  readonly id: string;
  readonly job: Job | undefined;
  onStop(): void;
  onDismiss(): void;
  onNewId(): void;
  onClose(): void;
}

const focus = (button: HTMLButtonElement | null): void => button?.focus();

/** The second half of a double click would land on whichever button has taken the first one's place. */
function dropRepeatedClick(event: MouseEvent): void {
  if (event.detail > 1) event.stopPropagation();
}

export function ExportDialog({ request, id, job, onStop, onDismiss, onNewId, onClose }: ExportDialogProps) {
  const { print, selection, subject } = request;
  const { client, connected } = useEngine();
  const { value: preview, error: previewError } = useView('export-preview', selection);
  const [to, setTo] = useState<Target>(print ? 'printer' : 'drive');
  const [sent, setSent] = useState(false);
  const [error, setError] = useState<string | null>(null);
  const sending = useRef(false);
  const words = wordsFor({ to });
  const done = job?.state === 'done';

  function askAgain(why: string | null): void {
    sending.current = false;
    setSent(false);
    setError(why);
  }
  function start(passphrase?: string): void {
    if (sending.current) return;
    sending.current = true;
    setSent(true);
    const send = {
      drive: () => client.api.exportToDrive({ id, selection, passphrase }),
      printer: () => client.api.print({ id, selection }),
      download: () => saveArchive(id, selection),
    };
    send[to]().catch((failure: Error) => askAgain(codeOf(failure) === 'disconnected' ? null : failure.message));
  }
  function close(): void {
    if (done) onDismiss();
    onClose();
  }

  const onEnd = useEffectEvent(() => {
    if (!job || !needsPassphrase(job)) return onClose();
    onDismiss();
    askAgain(job.message);
    onNewId();
  });
  const stopped = job !== undefined && job.state !== 'running' && !done;
  useEffect(() => {
    if (stopped) onEnd();
  }, [stopped]);

  const starting = {
    possible: connected && preview?.empty === false,
    error: connected ? (previewError?.message ?? error) : t.exports.disconnected,
    onStart: start,
    onClose,
  };
  return (
    // It shrinks when the job starts, which leaves the second half of a double click outside it.
    <Dialog firm title={words.title} lead={words.lead} onClose={close}>
      <div className="export">
        <p className="subject" dir="auto">
          {subject}
        </p>
        {sent || job ? (
          <>
            <p className="device" role="status" data-state={done ? 'ready' : 'waiting'}>
              <strong>{words.states[done ? 'done' : 'running']}</strong> {done ? job.message : t.exports.goesOn}
            </p>
            {!done && <progress aria-label={words.states.running} />}
            <div className="dialog-buttons" onClickCapture={dropRepeatedClick}>
              {job && !done && <Button onClick={onStop}>{t.exports.stop}</Button>}
              <Button ref={focus} look={done ? 'primary' : 'plain'} onClick={close}>
                {done ? t.exports.done : t.exports.hide}
              </Button>
            </div>
          </>
        ) : (
          <>
            {preview && <Contents preview={preview} />}
            {!print && (
              <fieldset aria-label={t.exports.destination}>
                {(['drive', 'download'] as const).map((each) => (
                  <label key={each}>
                    <input
                      type="radio"
                      name="destination"
                      checked={each === to}
                      onChange={() => {
                        setTo(each);
                        setError(null);
                      }}
                    />
                    {t.exports.destinations[each]}
                  </label>
                ))}
              </fieldset>
            )}
            {to === 'download' ? <StartDownload to={to} {...starting} /> : <StartOnDevice to={to} {...starting} />}
          </>
        )}
      </div>
    </Dialog>
  );
}
