import { ArrowUpRight } from 'lucide-react';
import { useEffect, useState } from 'react';
import { type DemoAccount, fetchContext } from '../channel/server.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import type { SignIn } from './use-sign-in.ts';

const CODE_POLL_MS = 2000;

export const SourcePageLink = ({ url }: { url: string }) => (
  <a className="button quiet" href={url} target="_blank" rel="noreferrer">
    {t.demo.sourcePage}
    <ArrowUpRight />
  </a>
);

/** The demo's account, with a code that is kept current. */
export function DemoCard({ demo, signIn }: { demo: DemoAccount; signIn: SignIn }) {
  const [account, setAccount] = useState(demo);
  useEffect(() => {
    const renew = async (): Promise<void> => {
      const context = await fetchContext().catch(() => null);
      if (context?.demo) setAccount(context.demo);
    };
    void renew();
    const timer = setInterval(renew, CODE_POLL_MS);
    return () => clearInterval(timer);
  }, []);

  return (
    <section className="demo-card" aria-label={t.demo.title}>
      <h2>{t.demo.title}</h2>
      <p className="lead">{t.demo.lead}</p>
      <dl>
        {(['username', 'passphrase', 'code'] as const).map((field) => (
          <div key={field}>
            <dt>{t.signIn[field]}</dt>
            <dd>{account[field]}</dd>
          </div>
        ))}
      </dl>
      <Button look="primary" aria-disabled={signIn.busy} onClick={() => signIn.submit(account)}>
        {t.demo.enter}
      </Button>
      <SourcePageLink url={account.sourceUrl} />
    </section>
  );
}
