import { useActionState } from 'react';
import { saveDiagnostics } from '../channel/server.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';

type Outcome = { readonly pseudonym: string | null } | Error | null;

/** `source` is the open one. */
export function DiagnosticsDialog({ source, onClose }: { source: string | undefined; onClose(): void }) {
  const [outcome, save, busy] = useActionState<Outcome>(() => saveDiagnostics(source).catch((e: Error) => e), null);
  const saved = outcome instanceof Error ? null : outcome;
  return (
    <Dialog title={t.diagnostics.title} lead={t.diagnostics.lead} onClose={onClose}>
      <form className="diagnostics" action={save}>
        <dl>
          {[t.diagnostics.holds, t.diagnostics.lacks].map(([term, meaning]) => (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
        <p>{t.diagnostics.trust}</p>
        <div role="status">
          {!outcome && <p>{source ? t.diagnostics.willName : t.diagnostics.noSource}</p>}
          {outcome instanceof Error && <p className="error">{outcome.message}</p>}
          {saved && (
            <p>{saved.pseudonym ? `${t.diagnostics.saved} ${t.diagnostics.pseudonym}` : t.diagnostics.saved}</p>
          )}
          {saved?.pseudonym && <code>{saved.pseudonym}</code>}
        </div>
        <Button look="primary" type={busy || saved ? 'button' : 'submit'} onClick={saved ? onClose : undefined}>
          {saved ? t.diagnostics.done : busy ? t.diagnostics.busy : t.diagnostics.save}
        </Button>
      </form>
    </Dialog>
  );
}
