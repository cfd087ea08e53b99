import { useEffect, useRef, useState } from 'react';
import { codeOf, useEngine } from '../channel/engine.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';

export interface Composition {
  readonly text: string;
  readonly error: string | null;
  type(text: string): void;
  send(): Promise<void>;
}

/** The text in one source's composer. `saved` is what the engine holds, which another tab may change. */
export function useComposition(source: string, saved: string): Composition {
  const { client } = useEngine();
  const { compositions } = useDesk();
  const [text, setText] = useState(compositions.unsaved(source) ?? saved);
  const [error, setError] = useState<string | null>(null);
  const edits = useRef(0);
  const latest = useRef(text);
  latest.current = text;

  // `saved` may be the late echo of an earlier save. A read leaves after every save so far, so its answer cannot be.
  useEffect(() => {
    if (compositions.unsaved(source) !== undefined) return;
    const before = edits.current;
    client.read('source', { source }).then(
      (now) => now && edits.current === before && setText(now.composition),
      () => {},
    );
  }, [saved, client, compositions, source]);
  useEffect(() => () => compositions.flush(), [compositions]);

  function type(typed: string): void {
    edits.current++;
    setText(typed);
    setError(null);
    compositions.type(source, typed);
  }

  /** Empties the field at once, so a second Enter sends nothing and the next reply can be typed. */
  async function send(): Promise<void> {
    edits.current++;
    compositions.forget(source);
    setText('');
    setError(null);
    latest.current = '';
    try {
      await client.api.reply({ source, text, composed: true });
    } catch (failure) {
      type(latest.current === '' || latest.current === text ? text : `${text}\n\n${latest.current}`);
      setError(codeOf(failure) === 'disconnected' ? t.composer.unsure : (failure as Error).message);
    }
  }

  return { text, error, type, send };
}
