import { Send } from 'lucide-react';
import { useEngine } from '../channel/engine.ts';
import { number } from '../format.ts';
import { SourcePageLink } from '../sign-in/demo-card.tsx';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { useDesk } from './desk.tsx';
import { MainMenu } from './main-menu.tsx';
import { Wordmark } from './screen.tsx';
import { StatusArea } from './status-area.tsx';

export type Panel = 'outbox' | 'shortcuts' | 'sign-in' | 'diagnostics';

export function TopBar({ onPanel, onSignOut }: { onPanel(panel: Panel): void; onSignOut(): void }) {
  const { demo } = useEngine();
  const { unsentActions, failedActions } = useDesk().status;
  return (
    <header className="top-bar">
      <h1>
        <Wordmark />
      </h1>
      <StatusArea onSignIn={() => onPanel('sign-in')} />
      {demo && <SourcePageLink url={demo.sourceUrl} />}
      <Button look="quiet" icon={Send} onClick={() => onPanel('outbox')}>
        {t.outbox.title}
        {unsentActions > 0 && (
          <span className="count" data-failed={failedActions > 0} title={t.outbox.waiting(unsentActions)}>
            {number(unsentActions)}
          </span>
        )}
      </Button>
      <MainMenu
        onShortcuts={() => onPanel('shortcuts')}
        onDiagnostics={() => onPanel('diagnostics')}
        onSignOut={onSignOut}
      />
    </header>
  );
}
