// Update notices wait in the main menu, and the one question in a banner. Nothing opens by itself.
import * as Radix from '@radix-ui/react-dropdown-menu';
import { Check, Circle, CircleAlert, Info, type LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useReplaying, useView } from '../channel/engine.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { MenuActions, MenuSeparator } from '../ui/menu.tsx';
import { ReleaseDialog, UpdateErrorDialog } from './update-dialogs.tsx';

type Notice = 'release' | 'error';

const DOTS: Readonly<Record<Notice, LucideIcon>> = { release: Circle, error: CircleAlert };

function useUpdates() {
  const { value } = useView('updates');
  const { run } = useDesk();
  return {
    updates: useReplaying() ? undefined : value,
    choose: (enabled: boolean): void => void run((api) => api.setUpdateChecks({ enabled })),
  };
}

export function UpdateQuestion() {
  const { updates, choose } = useUpdates();
  if (!updates?.ask) return null;
  return (
    <div className="banner update-question">
      <Info />
      <p>{t.updates.question}</p>
      <Button onClick={() => choose(true)}>{t.updates.yes}</Button>
      <Button onClick={() => choose(false)}>{t.updates.no}</Button>
    </div>
  );
}

interface UpdateMenu {
  /** For the menu's button: the dots, and the words that they add to its name. */
  readonly dots?: ReactNode;
  readonly words: string;
  readonly items?: ReactNode;
  /** Belongs outside the menu, which has closed by then. */
  readonly dialog?: ReactNode;
}

export function useUpdateMenu(): UpdateMenu {
  const { updates, choose } = useUpdates();
  const [open, setOpen] = useState<Notice | null>(null);
  // Or the dialog would come back by itself with the next notice.
  if (open && !updates?.[open]) setOpen(null);
  if (!updates) return { words: '' };
  const { enabled, unavailable } = updates;
  const notices = (['release', 'error'] as const).filter((notice) => updates[notice]);
  const Opened = open === 'release' ? ReleaseDialog : UpdateErrorDialog;
  return {
    words: notices.map((notice) => `. ${t.updates[notice]}`).join(''),
    dots: notices.map((notice) => {
      const Dot = DOTS[notice];
      return (
        <span key={notice} data-update={notice} title={t.updates[notice]}>
          <Dot />
        </span>
      );
    }),
    dialog: open && <Opened updates={updates} onClose={() => setOpen(null)} />,
    items: (
      <>
        {notices.map((notice) => (
          <Radix.Group key={notice} data-update={notice}>
            <MenuActions actions={[{ label: t.updates[notice], icon: DOTS[notice], run: () => setOpen(notice) }]} />
          </Radix.Group>
        ))}
        {unavailable ? (
          <Radix.Label className="menu-label">{t.updates.unavailable[unavailable]}</Radix.Label>
        ) : (
          <Radix.CheckboxItem className="menu-item" checked={enabled} onCheckedChange={choose}>
            <Check visibility={enabled ? 'visible' : 'hidden'} />
            {t.updates.toggle}
          </Radix.CheckboxItem>
        )}
        <MenuSeparator />
      </>
    ),
  };
}
