import { useState } from 'react';
import type { Listed } from './use-listed.ts';

export interface Cursor {
  /** The row that the keyboard is on: the cursor's source, or the one that took its place in the list. */
  readonly index: number;
  /** False until the journalist has moved to a source, and once that source has left the list. */
  readonly placed: boolean;
  /** Counts the moves that should scroll the row into view and focus it. */
  readonly moves: number;
  /** Follows a focus that has moved by itself. */
  rest(index: number): void;
  /** Moves the focus, no further than the list goes. */
  move(index: number): Listed | undefined;
}

export function useCursor(listed: readonly Listed[]): Cursor {
  const [at, setAt] = useState({ source: '', index: 0 });
  const [moves, setMoves] = useState(0);
  const within = (index: number): number => Math.max(0, Math.min(index, listed.length - 1));
  const found = listed.findIndex(({ row }) => row.uuid === at.source);
  if (found >= 0 && found !== at.index) setAt({ ...at, index: found });
  const rest = (index: number): void => setAt({ source: listed[index]?.row.uuid ?? '', index });
  return {
    index: found >= 0 ? found : within(at.index),
    placed: found >= 0,
    moves,
    rest,
    move(index) {
      rest(within(index));
      setMoves((count) => count + 1);
      return listed[within(index)];
    },
  };
}
