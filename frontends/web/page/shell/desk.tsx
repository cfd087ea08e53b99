// What every part of the inbox shares: the status, the outbox, and the ways to run a command and to ask first.
import { CircleAlert, X } from 'lucide-react';
import { createContext, type ReactNode, useCallback, useContext, useEffect, useState } from 'react';
import type { EngineApi, OutboxRow, Status } from '../../../../engine/channel/client.ts';
import { useEngine, useReplaying, useView } from '../channel/engine.ts';
import { Compositions } from '../conversation/compositions.ts';
import { Exports } from '../export/exports.tsx';
import type { ExportRequest } from '../export/jobs.ts';
import { UndoNotice } from '../outbox/undo-notice.tsx';
import { t } from '../strings.ts';
import { IconButton } from '../ui/button.tsx';
import { Confirmation, type Question } from '../ui/confirmation.tsx';

export interface Desk {
  readonly status: Status;
  readonly outbox: readonly OutboxRow[];
  readonly compositions: Compositions;
  readonly hasViewer: boolean;
  /** Runs commands, and shows their failure. */
  run(work: (api: EngineApi) => Promise<unknown>): void;
  ask(question: Question): void;
  tell(message: string): void;
  /** Opens the dialog that exports or prints. */
  takeOut(request: ExportRequest): void;
}

const DeskContext = createContext<Desk | null>(null);
export const useDesk = (): Desk => useContext(DeskContext) as Desk;

export function DeskProvider({ status, children }: { status: Status; children: ReactNode }) {
  const { client, connected } = useEngine();
  const { value: outbox = [] } = useView('outbox');
  const hasViewer = useView('capabilities').value?.viewer ?? false;
  const replaying = useReplaying();
  const [question, ask] = useState<Question | null>(null);
  const [message, tell] = useState<string | null>(null);
  const [exporting, takeOut] = useState<ExportRequest | null>(null);
  const [compositions] = useState(() => new Compositions(tell));
  const run = useCallback<Desk['run']>((work) => void work(client.api).catch((e: Error) => tell(e.message)), [client]);
  const refuse = (): void => tell(t.replay.readOnly);

  useEffect(() => {
    compositions.connect(connected ? client.api : null);
    const beforeUnload = (event: Event): void => {
      if (compositions.atRisk) event.preventDefault();
      compositions.flush();
    };
    window.addEventListener('beforeunload', beforeUnload);
    return () => window.removeEventListener('beforeunload', beforeUnload);
  }, [compositions, client, connected]);

  return (
    <DeskContext
      value={{
        status,
        outbox,
        compositions,
        hasViewer,
        run,
        ask,
        tell,
        takeOut,
        ...(replaying && { run: refuse, ask: refuse, takeOut: refuse }),
      }}
    >
      {children}
      {question && <Confirmation question={question} onClose={() => ask(null)} />}
      <div className="toasts" role="status" aria-live="polite">
        {!replaying && (
          <UndoNotice outbox={outbox} onUndo={(actions) => run((api) => api.cancelActions({ actions }))} />
        )}
        {!replaying && <Exports request={exporting} run={run} onClose={() => takeOut(null)} />}
        {message && (
          <div className="toast">
            <CircleAlert />
            <p>{message}</p>
            <IconButton label={t.dismiss} icon={X} onClick={() => tell(null)} />
          </div>
        )}
      </div>
    </DeskContext>
  );
}
