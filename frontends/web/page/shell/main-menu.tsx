import { ChevronDown, Keyboard, LifeBuoy, LogOut, Pause, Play, RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { useReplaying } from '../channel/engine.ts';
import { t } from '../strings.ts';
import { type Action, Button } from '../ui/button.tsx';
import { Menu, MenuActions, MenuChoice, MenuSeparator } from '../ui/menu.tsx';
import { useUpdateMenu } from '../updates/update-notices.tsx';
import { useDesk } from './desk.tsx';

type Theme = keyof typeof t.menu.themes;

/** The choice lives on the document alone: the page stores nothing in the browser. */
function ThemeChoice() {
  const { dataset } = document.documentElement;
  const [theme, setTheme] = useState((dataset.theme ?? 'system') as Theme);
  const choose = (chosen: Theme): void => {
    dataset.theme = chosen;
    setTheme(chosen);
  };
  return <MenuChoice label={t.menu.theme} options={t.menu.themes} value={theme} onChange={choose} />;
}

interface MainMenuProps {
  onShortcuts(): void;
  onDiagnostics(): void;
  onSignOut(): void;
}

export function MainMenu({ onShortcuts, onDiagnostics, onSignOut }: MainMenuProps) {
  const replaying = useReplaying();
  const { status, run } = useDesk();
  const { signedIn, pausedBy, journalist } = status;
  const updates = useUpdateMenu();
  const name = journalist?.name ?? journalist?.username;
  const syncing: Action[] =
    pausedBy === 'journalist'
      ? [{ label: t.menu.resume, icon: Play, run: () => run((api) => api.resume()) }]
      : [
          { label: t.menu.sync, icon: RefreshCw, run: () => run((api) => api.sync()) },
          { label: t.menu.pause, icon: Pause, run: () => run((api) => api.pause()) },
        ];
  const general: Action[] = [
    { label: t.diagnostics.menu, icon: LifeBuoy, run: onDiagnostics },
    { label: signedIn ? t.menu.signOut : t.menu.lock, icon: LogOut, run: onSignOut },
  ];
  const trigger = (
    <Button look="quiet" aria-label={(name ? `${t.menu.title}: ${name}` : t.menu.title) + updates.words}>
      {updates.dots}
      <bdi className="account">{name ?? t.menu.title}</bdi>
      <ChevronDown />
    </Button>
  );
  return (
    <>
      <Menu trigger={trigger}>
        {signedIn && !replaying && <MenuActions actions={syncing} />}
        {signedIn && !replaying && <MenuSeparator />}
        <ThemeChoice />
        <MenuSeparator />
        {updates.items}
        <MenuActions
          actions={[{ label: t.shortcuts.title, icon: Keyboard, run: onShortcuts }, ...(replaying ? [] : general)]}
        />
      </Menu>
      {updates.dialog}
    </>
  );
}
