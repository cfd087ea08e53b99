import type { Status } from '../../../../engine/channel/client.ts';
import { useEngine } from '../channel/engine.ts';
import { Screen } from '../shell/screen.tsx';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { DemoCard } from './demo-card.tsx';
import { SignInForm } from './sign-in-form.tsx';
import { useSignIn } from './use-sign-in.ts';

export function SignInScreen({ status, note, onEnter }: { status: Status; note: string | null; onEnter(): void }) {
  const { demo, connected } = useEngine();
  const signIn = useSignIn(onEnter);
  return (
    <Screen
      title={t.signIn.title}
      lead={connected ? (note ?? t.signIn.lead) : t.link.lost}
      aside={demo && <DemoCard demo={demo} signIn={signIn} />}
    >
      <SignInForm signIn={signIn} username={status.journalist?.username} />
      {status.journalist && (
        <div className="work-offline">
          <Button onClick={onEnter}>{t.signIn.offline}</Button>
          <p>{t.signIn.offlineHelp}</p>
        </div>
      )}
    </Screen>
  );
}
