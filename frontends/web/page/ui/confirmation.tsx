import * as Radix from '@radix-ui/react-alert-dialog';
import { t } from '../strings.ts';
import { Button } from './button.tsx';
import { useReturnFocus } from './return-focus.ts';

/** Fixed when it is asked, so what is confirmed is what was shown, whatever a sync brings meanwhile. */
export interface Question {
  readonly title: string;
  /** What it is about, in a source's or the server's words. */
  readonly subject?: string;
  readonly lines: readonly (string | false)[];
  readonly yes: string;
  readonly look?: 'danger' | 'primary';
  readonly run: () => void;
}

export function Confirmation({ question, onClose }: { question: Question; onClose(): void }) {
  const { title, subject, lines, yes, look = 'danger', run } = question;
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="overlay" />
        <Radix.Content className="dialog narrow" aria-modal onCloseAutoFocus={useReturnFocus()}>
          <Radix.Title>{title}</Radix.Title>
          <Radix.Description asChild>
            <div className="question">
              {subject && (
                <p className="subject" dir="auto">
                  {subject}
                </p>
              )}
              {lines.map((line) => line && <p key={line}>{line}</p>)}
            </div>
          </Radix.Description>
          <div className="dialog-buttons">
            <Radix.Cancel asChild>
              <Button>{t.cancel}</Button>
            </Radix.Cancel>
            <Radix.Action asChild>
              <Button look={look} onClick={run}>
                {yes}
              </Button>
            </Radix.Action>
          </div>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
