import { TriangleAlert } from 'lucide-react';
import { useEngine, useReplaying, useView } from '../channel/engine.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { UpdateQuestion } from '../updates/update-notices.tsx';
import { useDesk } from './desk.tsx';
import type { Panel } from './top-bar.tsx';

export function Banner({ text, actions = {} }: { text: string; actions?: Record<string, () => void> }) {
  const offered = useReplaying() ? {} : actions;
  return (
    <div className="banner">
      <TriangleAlert />
      <p>{text}</p>
      {Object.entries(offered).map(([label, run]) => (
        <Button key={label} onClick={run}>
          {label}
        </Button>
      ))}
    </div>
  );
}

interface BannersProps {
  readonly toReview: number;
  onReview(): void;
  onPanel(panel: Panel): void;
}

/** What needs the journalist's attention, for as long as it does. */
export function Banners({ toReview, onReview, onPanel }: BannersProps) {
  const { connected } = useEngine();
  const { status, outbox, run } = useDesk();
  const { value: notices = [] } = useView('notices');
  const unsent = notices.reduce((sum, { count }) => sum + count, 0);
  const stopped = outbox.filter(({ state }) => state === 'needs-confirmation').length;
  const { pausedBy, error, signedIn } = status;
  const failing = pausedBy === 'fault' || (signedIn && pausedBy !== 'journalist');
  return (
    <section aria-label={t.notices.title} aria-live="polite">
      {!connected && <Banner text={t.link.lost} />}
      {connected && pausedBy === 'expired' && (
        <Banner text={t.signIn.expired} actions={{ [t.signIn.again]: () => onPanel('sign-in') }} />
      )}
      {connected && failing && error && (
        <Banner text={error.message} actions={{ [t.status.tryNow]: () => run((api) => api.resume()) }} />
      )}
      {unsent > 0 && (
        <Banner
          text={t.notices.repliesUnsent(unsent)}
          actions={{ [t.dismiss]: () => run((api) => api.dismissNotices()) }}
        />
      )}
      {stopped > 0 && (
        <Banner text={t.notices.sourceWrote(stopped)} actions={{ [t.notices.review]: () => onPanel('outbox') }} />
      )}
      {toReview > 0 && <Banner text={t.notices.pendingDeletion(toReview)} actions={{ [t.notices.review]: onReview }} />}
      <UpdateQuestion />
    </section>
  );
}
