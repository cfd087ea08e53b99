import { useState } from 'react';

export const focusList = (): void =>
  (document.querySelector<HTMLElement>('.row-open[tabindex="0"]') ?? document.getElementById('sources'))?.focus();

/** For a dialog's `onCloseAutoFocus`: back to where the focus was, or to the list if that has gone. */
export function useReturnFocus(): (event: Event) => void {
  const [opener] = useState(document.activeElement as HTMLElement | null);
  return (event) => {
    event.preventDefault();
    if (opener?.isConnected && opener !== document.body) opener.focus();
    else focusList();
  };
}
