import { useState } from 'react';
import { useEngine } from '../channel/engine.ts';

export interface Credentials {
  readonly username: string;
  readonly passphrase: string;
  readonly code: string;
}

export interface SignIn {
  readonly busy: boolean;
  readonly error: string | null;
  /** Resolves to whether it succeeded. */
  submit(credentials: Credentials): Promise<boolean>;
}

export function useSignIn(onDone: () => void): SignIn {
  const { client } = useEngine();
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function submit({ username, passphrase, code }: Credentials): Promise<boolean> {
    if (busy) return false;
    setBusy(true);
    setError(null);
    try {
      await client.api.signIn({ username: username.trim(), passphrase, code: code.replace(/\s/g, '') });
      onDone();
      return true;
    } catch (failure) {
      setError((failure as Error).message);
      return false;
    } finally {
      setBusy(false);
    }
  }
  return { busy, error, submit };
}
