import type { ViewValue } from '../../../../engine/channel/client.ts';
import { size } from '../format.ts';
import { t } from '../strings.ts';

const LEFT_OUT_SHOWN = 4;

/** What would go, and what would not. */
export function Contents({ preview }: { preview: ViewValue<'export-preview'> }) {
  const { sources, leftOut, bytes, empty } = preview;
  const transcripts = sources.filter(({ transcript }) => transcript).length;
  const files = sources.flatMap((source) => source.files).length;
  return (
    <>
      <p>{empty ? t.exports.nothing : t.exports.holds(transcripts, files, size(bytes))}</p>
      {leftOut.length > 0 && (
        <div className="left-out">
          <strong>{t.exports.leftOut(leftOut.length)}</strong>
          <ul>
            {leftOut.slice(0, LEFT_OUT_SHOWN).map(({ item, designation, kind, counter, reason }) => (
              <li key={item}>
                <bdi>{designation}</bdi>, {t.exports.absent(kind, counter, reason)}
              </li>
            ))}
            {leftOut.length > LEFT_OUT_SHOWN && <li>{t.exports.more(leftOut.length - LEFT_OUT_SHOWN)}</li>}
          </ul>
        </div>
      )}
    </>
  );
}
