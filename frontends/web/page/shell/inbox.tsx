import { MessagesSquare } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useReplaying, useView } from '../channel/engine.ts';
import { Conversation, type Place } from '../conversation/conversation.tsx';
import type { FilterName } from '../list/filters.ts';
import { SourcePane } from '../list/source-pane.tsx';
import { OutboxPanel } from '../outbox/outbox-panel.tsx';
import { ReplayPanel } from '../replay/replay-panel.tsx';
import { SignInDialog } from '../sign-in/sign-in-dialog.tsx';
import { t } from '../strings.ts';
import { Placeholder } from '../ui/placeholder.tsx';
import { isTyping, useShortcuts } from '../ui/shortcuts.ts';
import { Banners } from './banners.tsx';
import { useDesk } from './desk.tsx';
import { DiagnosticsDialog } from './diagnostics-dialog.tsx';
import { ShortcutHelp } from './shortcut-help.tsx';
import { type Panel, TopBar } from './top-bar.tsx';

export function Inbox({ onSignOut }: { onSignOut(): void }) {
  const { status, run } = useDesk();
  const replaying = useReplaying();
  const [place, setPlace] = useState<Place | null>(null);
  const [filter, setFilter] = useState<FilterName>('all');
  const [panel, setPanel] = useState<Panel | null>(null);
  const toReview = useView('sources', { pendingDeletion: true }).value?.length ?? 0;
  const close = (): void => setPanel(null);

  // Under someone who is typing, a dialog would take the rest of their sentence as a passphrase. The banner asks them.
  const expired = status.pausedBy === 'expired' && !replaying;
  useEffect(() => {
    if (expired && !isTyping()) setPanel((open) => open ?? 'sign-in');
  }, [expired]);

  useShortcuts({
    outbox: () => setPanel('outbox'),
    help: () => setPanel('shortcuts'),
    sync: () => (status.signedIn || replaying ? run((api) => api.sync()) : setPanel('sign-in')),
  });

  return (
    <div className="inbox" data-replaying={replaying}>
      <TopBar onPanel={setPanel} onSignOut={onSignOut} />
      <Banners toReview={toReview} onReview={() => setFilter('pendingDeletion')} onPanel={setPanel} />
      <main className="panes">
        <SourcePane filter={filter} onFilter={setFilter} toReview={toReview} open={place?.source} onOpen={setPlace} />
        <section className="conversation" aria-label={t.conversation.title}>
          {place ? (
            <Conversation key={place.source} {...place} />
          ) : (
            <Placeholder icon={MessagesSquare} text={t.conversation.none} />
          )}
        </section>
        {replaying && <ReplayPanel onOpen={setPlace} />}
      </main>
      {panel === 'outbox' && <OutboxPanel onClose={close} />}
      {panel === 'shortcuts' && <ShortcutHelp onClose={close} />}
      {panel === 'diagnostics' && <DiagnosticsDialog source={place?.source} onClose={close} />}
      {panel === 'sign-in' && <SignInDialog onClose={close} />}
    </div>
  );
}
