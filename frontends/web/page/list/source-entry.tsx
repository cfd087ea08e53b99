import { Archive, CloudOff, type LucideIcon, Paperclip, Star } from 'lucide-react';
import type { SearchHit, SourceRow } from '../../../../engine/channel/client.ts';
import { toggleStar } from '../actions/source-actions.ts';
import { useReplaying } from '../channel/engine.ts';
import { fullTime, shortTime } from '../format.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { IconButton } from '../ui/button.tsx';
import type { Listed } from './use-listed.ts';
import type { Selection } from './use-selection.ts';

/** A row is narrower than a snippet, and the match must not be pushed out of it. */
const LEAD_CHARS = 14;

function Highlighted({ hit: { snippet, match, item } }: { hit: SearchHit }) {
  const before = [...snippet.slice(0, match[0])];
  return (
    <>
      {item && before.length > LEAD_CHARS ? `…${before.slice(-LEAD_CHARS).join('').trimStart()}` : before.join('')}
      <mark>{snippet.slice(...match)}</mark>
      {snippet.slice(match[1])}
    </>
  );
}

function previewOf({ preview }: SourceRow): string {
  if (!preview) return t.list.noItems;
  if (preview.text === null) return t.list.encrypted[preview.kind];
  return preview.kind === 'reply' ? t.list.replyPrefix + preview.text : preview.text;
}

const Mark = ({ icon: Icon, label }: { icon: LucideIcon; label: string }) => (
  <span role="img" aria-label={label} title={label}>
    <Icon />
  </span>
);

function Marks({ row }: { row: SourceRow }) {
  const draft = row.draftCount > 0 ? t.list.unsent : row.hasComposition && t.list.draft;
  return (
    <span className="row-marks">
      {draft && (
        <span className="tag" data-failed={row.hasFailedDraft}>
          {row.hasFailedDraft ? t.list.failed : draft}
        </span>
      )}
      {row.fileCount > 0 && <Mark icon={Paperclip} label={t.list.files(row.fileCount)} />}
      {row.archived && <Mark icon={Archive} label={t.list.archived} />}
      {row.readOnly && <Mark icon={CloudOff} label={t.list.gone} />}
    </span>
  );
}

interface EntryProps {
  readonly entry: Listed;
  readonly now: number;
  readonly open: boolean;
  readonly tabIndex: number;
  readonly selection: Selection;
  onOpen(): void;
}

export function SourceEntry({ entry: { row, nameHit, itemHit }, now, open, tabIndex, selection, onOpen }: EntryProps) {
  const desk = useDesk();
  const replaying = useReplaying();
  return (
    <>
      <input
        type="checkbox"
        tabIndex={tabIndex}
        aria-label={t.list.select(row.designation)}
        checked={selection.has(row.uuid)}
        onChange={({ nativeEvent }) => selection.toggle(row.uuid, (nativeEvent as MouseEvent).shiftKey)}
      />
      <button type="button" className="row-open" tabIndex={tabIndex} aria-current={open} onClick={onOpen}>
        <span className="row-line">
          <span className="row-name" dir="auto">
            {nameHit ? <Highlighted hit={nameHit} /> : row.designation}
          </span>
          {row.unread && <span className="unread-dot" role="img" aria-label={t.list.unread(row.unreadCount)} />}
          <time dateTime={row.lastUpdated} title={fullTime(row.lastUpdated)}>
            {shortTime(row.lastUpdated, now)}
          </time>
        </span>
        <span className="row-line">
          <span className="row-preview" dir="auto" data-absent={!itemHit && !row.preview?.text}>
            {itemHit ? <Highlighted hit={itemHit} /> : previewOf(row)}
          </span>
          <Marks row={row} />
        </span>
      </button>
      <IconButton
        label={t.list.star(row.designation)}
        icon={Star}
        tabIndex={tabIndex}
        aria-pressed={row.starred}
        disabled={row.readOnly || replaying}
        onClick={toggleStar(desk, [row]).run}
      />
    </>
  );
}
