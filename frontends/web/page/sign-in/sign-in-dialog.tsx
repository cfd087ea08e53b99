import { useEffect } from 'react';
import { useEngine } from '../channel/engine.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { Dialog } from '../ui/dialog.tsx';
import { DemoCard } from './demo-card.tsx';
import { SignInForm } from './sign-in-form.tsx';
import { useSignIn } from './use-sign-in.ts';

/** Signs in over the inbox, which stays as it is. It closes too when another tab signs in. */
export function SignInDialog({ onClose }: { onClose(): void }) {
  const { demo } = useEngine();
  const { pausedBy, journalist, signedIn } = useDesk().status;
  const signIn = useSignIn(onClose);
  useEffect(() => {
    if (signedIn) onClose();
  }, [signedIn, onClose]);
  const [title, lead] = pausedBy === 'expired' ? [t.signIn.again, t.signIn.expired] : [t.signIn.title, t.signIn.lead];
  return (
    <Dialog title={title} lead={lead} shape={demo ? 'wide' : 'narrow'} onClose={onClose}>
      <div className="sign-in-columns">
        <SignInForm signIn={signIn} username={journalist?.username} />
        {demo && <DemoCard demo={demo} signIn={signIn} />}
      </div>
    </Dialog>
  );
}
