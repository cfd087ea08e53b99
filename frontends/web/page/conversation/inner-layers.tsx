import type { ConversationItem } from '../../../../engine/channel/client.ts';
import { size } from '../format.ts';
import { t } from '../strings.ts';

/** Tells of encryption that the source added, and shows the item as it was before that was opened. */
export function InnerLayers({ item }: { item: ConversationItem }) {
  const { innerLayers, innerProblem, textAsReceived, fileNameAsReceived, sizeAsReceived } = item;
  return (
    <>
      {innerProblem && <p className="inner-layers">{innerProblem}</p>}
      {innerLayers > 0 && (
        <details className="inner-layers">
          <summary>{t.layers.mark(innerLayers + 1)}</summary>
          <p>{t.layers.explanation}</p>
          <pre>{textAsReceived ?? `${fileNameAsReceived} · ${size(sizeAsReceived ?? 0)}`}</pre>
        </details>
      )}
    </>
  );
}
