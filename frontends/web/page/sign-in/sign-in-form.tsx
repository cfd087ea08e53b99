import { type ComponentProps, type SubmitEvent, useEffect, useRef } from 'react';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import type { Credentials, SignIn } from './use-sign-in.ts';

function Field({ name, ...rest }: { name: keyof Credentials } & ComponentProps<'input'>) {
  return (
    <label className="field">
      {t.signIn[name]}
      <input name={name} required autoComplete="off" autoCapitalize="off" spellCheck={false} {...rest} />
    </label>
  );
}

export function SignInForm({ signIn, username }: { signIn: SignIn; username: string | null | undefined }) {
  const first = useRef<HTMLInputElement>(null);
  const code = useRef<HTMLInputElement>(null);
  useEffect(() => first.current?.focus(), []);

  async function onSubmit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const credentials = Object.fromEntries(new FormData(event.currentTarget)) as unknown as Credentials;
    // A code is good for one try, so it is what the next one replaces.
    if (!(await signIn.submit(credentials))) code.current?.select();
  }

  return (
    <form className="sign-in" onSubmit={onSubmit}>
      <Field name="username" defaultValue={username ?? ''} ref={username ? null : first} />
      <Field name="passphrase" type="password" ref={username ? first : null} />
      <Field name="code" inputMode="numeric" ref={code} />
      {signIn.error && (
        <p className="error" role="alert">
          {signIn.error}
        </p>
      )}
      <Button look="primary" type="submit" aria-disabled={signIn.busy}>
        {signIn.busy ? t.signIn.busy : t.signIn.title}
      </Button>
    </form>
  );
}
