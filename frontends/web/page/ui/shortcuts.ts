import { useEffect, useEffectEvent } from 'react';
import type { t } from '../strings.ts';

export type Shortcut = keyof typeof t.shortcuts.does;

/** As `KeyboardEvent.key` names them. The composer handles `send` itself, and the list `move` while it has the focus. */
export const KEYS: Readonly<Record<Shortcut, readonly string[]>> = {
  next: ['j'],
  previous: ['k'],
  move: ['↑', '↓'],
  search: ['/'],
  select: ['x'],
  selectAll: ['a'],
  back: ['Escape'],
  star: ['s'],
  archive: ['e'],
  export: ['E'],
  print: ['p'],
  delete: ['#', 'Delete'],
  undo: ['z'],
  read: ['c'],
  reply: ['r'],
  send: ['Ctrl+Enter'],
  download: ['d'],
  outbox: ['o'],
  sync: ['.'],
  help: ['?'],
};

const ARROWS: Readonly<Record<string, string>> = { ArrowUp: '↑', ArrowDown: '↓' };

export const isTyping = (): boolean => document.activeElement?.matches('textarea, input:not([type=checkbox])') ?? false;

/** Binds shortcuts while the component is shown. They rest while a dialog or a menu is open, or a field is typed in. */
export function useShortcuts(handlers: Partial<Record<Shortcut, () => void>>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    if (isTyping() && event.key !== 'Escape') return;
    if (document.querySelector('[role=dialog], [role=alertdialog], [role=menu]')) return;
    // The focus is nowhere once its row has left the list. Anywhere else, arrows have a meaning of their own.
    const key = (document.activeElement === document.body && ARROWS[event.key]) || event.key;
    const name = (Object.keys(handlers) as Shortcut[]).find((each) => KEYS[each].includes(key));
    if (!name) return;
    event.preventDefault();
    handlers[name]?.();
  });
  useEffect(() => {
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
}
