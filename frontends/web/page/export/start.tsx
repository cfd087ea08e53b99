// The end of the dialog while no job runs: whether one can, and the button that starts it.
import { type KeyboardEvent, useCallback, useRef, useState } from 'react';
import { useView } from '../channel/engine.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { type Target, wordsFor } from './jobs.ts';

interface StartProps<To extends Target> {
  readonly to: To;
  /** Nothing but the device stands in the way. */
  readonly possible: boolean;
  /** Why the last confirmation came to nothing. */
  readonly error: string | null;
  onStart(passphrase?: string): void;
  onClose(): void;
}

function Buttons({ to, possible, error, onStart, onClose }: StartProps<Target>) {
  return (
    <>
      {error && (
        <p className="error" role="alert">
          {error}
        </p>
      )}
      <div className="dialog-buttons">
        <Button onClick={onClose}>{t.cancel}</Button>
        <Button look="primary" disabled={!possible} onClick={() => onStart()}>
          {to === 'download' ? t.exports.save : wordsFor({ to }).title}
        </Button>
      </div>
    </>
  );
}

export const StartDownload = (props: StartProps<'download'>) => (
  <>
    <p>{t.exports.unencrypted}</p>
    <Buttons {...props} />
  </>
);

/** The engine polls the device for as long as this is shown. The passphrase is in its field and nowhere else. */
export function StartOnDevice(props: StartProps<'drive' | 'printer'>) {
  const { value: device, error } = useView(props.to);
  const state = device?.state ?? (error ? 'error' : 'waiting');
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState(false);
  const attach = useCallback((input: HTMLInputElement | null) => {
    field.current = input;
    setTyped(false);
    input?.focus();
  }, []);
  const possible = props.possible && (state === 'ready' || (state === 'locked' && typed));
  const start = (): void => {
    if (possible) props.onStart(field.current?.value);
  };
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    // Or the same stroke would press the button that takes the focus next.
    event.preventDefault();
    start();
  }
  return (
    <>
      <p className="device" role="status" data-state={state}>
        <strong>{t.exports.device[state]}</strong> {device?.message ?? error?.message}
      </p>
      {state === 'locked' && (
        <label className="field">
          {t.exports.passphrase}
          {/* Browsers fill in a stored password despite "off", but not into a field for a new one. */}
          <input
            ref={attach}
            type="password"
            autoComplete="new-password"
            onChange={({ target }) => setTyped(target.value !== '')}
            onKeyDown={onKeyDown}
          />
        </label>
      )}
      <Buttons {...props} possible={possible} onStart={start} />
    </>
  );
}
