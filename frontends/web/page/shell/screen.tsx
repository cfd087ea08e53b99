import type { ReactNode } from 'react';
import { t } from '../strings.ts';

export const Wordmark = () => (
  <span className="wordmark">
    <img src="/icon.svg" alt="" />
    {t.name}
  </span>
);

interface ScreenProps {
  readonly title: string;
  readonly lead?: string;
  readonly aside?: ReactNode;
  readonly children?: ReactNode;
}

/** A whole window that says one thing. */
export function Screen({ title, lead, aside, children }: ScreenProps) {
  return (
    <main className="screen">
      <Wordmark />
      <div className="screen-card">
        <div className="screen-body">
          <h1>{title}</h1>
          {lead && <p className="lead">{lead}</p>}
          {children}
        </div>
        {aside}
      </div>
    </main>
  );
}
