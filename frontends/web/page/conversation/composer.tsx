import { Lock, Send } from 'lucide-react';
import { type KeyboardEvent, useLayoutEffect, useRef } from 'react';
import type { SourceDetail } from '../../../../engine/channel/client.ts';
import { useEngine } from '../channel/engine.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { useShortcuts } from '../ui/shortcuts.ts';
import { useComposition } from './use-composition.ts';

export function Composer({ source, onSend }: { source: SourceDetail; onSend(): void }) {
  const { connected } = useEngine();
  const { status, compositions } = useDesk();
  const { text, error, type, send } = useComposition(source.uuid, source.composition);
  const field = useRef<HTMLTextAreaElement>(null);
  const sendable = connected && !source.cannotReply && text.trim() !== '';
  const hint = !status.signedIn ? t.composer.afterSignIn : status.pausedBy ? t.composer.later : t.composer.hint;

  useShortcuts({
    reply() {
      field.current?.focus();
      field.current?.setSelectionRange(text.length, text.length);
    },
  });
  useLayoutEffect(() => {
    if (!field.current) return;
    field.current.style.height = '';
    if (text) field.current.style.height = `${field.current.scrollHeight}px`;
  }, [text]);

  function submit(): void {
    if (!sendable) return;
    void send();
    onSend();
    field.current?.focus();
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    submit();
  }

  return (
    <div className="composer">
      {source.cannotReply && (
        <p className="composer-obstacle">
          <Lock />
          {t.composer.obstacles[source.cannotReply]}
        </p>
      )}
      {(!source.cannotReply || text) && (
        <div className="composer-box">
          {/* Spell checking is off because some browsers do it on their maker's servers. */}
          <textarea
            ref={field}
            rows={2}
            dir="auto"
            aria-label={t.composer.label}
            placeholder={t.composer.placeholder(source.designation)}
            spellCheck={false}
            autoComplete="off"
            autoCorrect="off"
            value={text}
            onChange={({ target }) => type(target.value)}
            onBlur={() => compositions.flush()}
            onKeyDown={onKeyDown}
          />
          <div className="composer-foot">
            {error ? (
              <p className="error" role="alert">
                {error}
              </p>
            ) : (
              <p>{hint}</p>
            )}
            <Button look="primary" icon={Send} disabled={!sendable} onClick={submit}>
              {t.composer.send}
            </Button>
          </div>
        </div>
      )}
    </div>
  );
}
