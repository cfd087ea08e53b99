import * as Radix from '@radix-ui/react-dialog';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../strings.ts';
import { IconButton } from './button.tsx';
import { useReturnFocus } from './return-focus.ts';

interface DialogProps {
  readonly title: string;
  readonly lead: string;
  readonly shape?: 'narrow' | 'wide' | 'panel';
  /** A click outside does not close it. */
  readonly firm?: boolean;
  readonly children: ReactNode;
  onClose(): void;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, lead, shape = 'narrow', firm, children, onClose }: DialogProps) {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="overlay" />
        <Radix.Content
          className={`dialog ${shape}`}
          aria-modal
          onPointerDownOutside={(event) => firm && event.preventDefault()}
          onCloseAutoFocus={useReturnFocus()}
        >
          <Radix.Title>{title}</Radix.Title>
          <Radix.Description className="lead">{lead}</Radix.Description>
          {children}
          <div className="dialog-close">
            <IconButton label={t.close} icon={X} onClick={onClose} />
          </div>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
