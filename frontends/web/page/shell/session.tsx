import { useEffect, useState } from 'react';
import { useEngine, useReplaying, useView } from '../channel/engine.ts';
import { SignInScreen } from '../sign-in/sign-in-screen.tsx';
import { t } from '../strings.ts';
import { DeskProvider } from './desk.tsx';
import { Inbox } from './inbox.tsx';
import { Screen } from './screen.tsx';

/** Signing out clears every tab. A sign-in that merely ends, as in a restart, leaves them working offline. */
const signOuts = new BroadcastChannel('sign-out');

/** Chooses between the sign-in screen and the inbox. */
export function Session() {
  const { client } = useEngine();
  const { value: status, error } = useView('status');
  const [entered, setEntered] = useState(false);
  const [note, setNote] = useState<string | null>(null);
  const replaying = useReplaying();
  const signedIn = status?.signedIn ?? false;

  useEffect(() => {
    if (!signedIn) return;
    setEntered(true);
    setNote(null);
  }, [signedIn]);
  useEffect(() => {
    const leave = (): void => setEntered(false);
    signOuts.addEventListener('message', leave);
    return () => signOuts.removeEventListener('message', leave);
  }, []);

  async function signOut(): Promise<void> {
    setEntered(false);
    signOuts.postMessage(null);
    if (!signedIn) return;
    await client.api.signOut().then(
      ({ revoked }) => setNote(revoked ? null : t.signIn.notRevoked),
      (failure: Error) => setNote(failure.message),
    );
  }

  if (!status) return <Screen title={error ? t.viewFailed : t.link.connecting} lead={error?.message} />;
  if (!entered && !replaying) return <SignInScreen status={status} note={note} onEnter={() => setEntered(true)} />;
  return (
    <DeskProvider key={replaying ? null : status.journalist?.uuid} status={status}>
      <Inbox onSignOut={signOut} />
    </DeskProvider>
  );
}
