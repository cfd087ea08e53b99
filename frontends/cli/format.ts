// Views as text for people. Scripts use --json.
import type { ConversationItem, ItemState, SearchHit, SourceDetail, SourceRow } from '../../engine/channel/api.ts';
import { oneLine } from './terminal.ts';

const timeFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** In the computer's time zone. */
export const localTime = (iso: string): string => timeFormat.format(new Date(iso));

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

export function byteSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return power === 0 ? `${bytes} B` : `${(bytes / 1024 ** power).toFixed(1)} ${'KMG'[power - 1]}iB`;
}

export function table(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return cells.map((row) => line(row).trimEnd()).join('\n');
}

const STATES: Readonly<Record<ItemState, string>> = {
  'not-downloaded': 'not downloaded',
  paused: 'download paused',
  'download-pending': 'waiting to be downloaded',
  downloading: 'downloading',
  'download-failed': 'download failed',
  downloaded: 'waiting to be decrypted',
  'decryption-failed': 'decryption failed',
  'send-pending': 'not sent yet',
  sending: 'sending',
  'send-failed': 'sending failed',
  ready: '',
  'deleted-locally': 'being deleted',
};

const PREVIEW_CHARS = 48;

export const shorten = (text: string): string =>
  text.length > PREVIEW_CHARS ? `${[...text.slice(0, PREVIEW_CHARS)].slice(0, -1).join('')}…` : text;

const marksOf = (source: SourceRow): string[] =>
  [
    source.unread && 'unread',
    source.starred && 'starred',
    (source.hasComposition || source.draftCount > 0) && 'draft',
    source.archived && 'archived',
    source.pendingDeletion && 'pending deletion',
  ].filter((mark) => mark !== false);

export const formatSources = (sources: readonly SourceRow[]): string =>
  table([
    ['DESIGNATION', 'LAST WROTE', 'MARKS', 'LATEST'],
    ...sources.map((source) => {
      const { preview } = source;
      const latest = preview ? shorten(preview.text ?? `[${preview.kind}, ${STATES[preview.state]}]`) : '';
      return [source.designation, localTime(source.lastUpdated), marksOf(source).join(', '), latest];
    }),
  ]);

/** Every line gets the bar, so no text can pass for a heading. */
const quote = (text: string): string => text.replace(/^|\r?\n/g, (start) => `${start && '\n'}  │ `);

function formatItem(item: ConversationItem): string {
  const author = item.authorName ?? 'a deleted account';
  const facts = [
    `${item.counter === null ? 'draft' : `#${item.counter}`} ${item.kind === 'reply' ? `reply from ${author}` : item.kind}`,
    item.kind === 'file' && item.size !== null && byteSize(item.size),
    STATES[item.state],
    item.innerLayers > 0 && `was encrypted ${item.innerLayers === 1 ? 'twice' : `${item.innerLayers + 1} times`}`,
    item.unread && 'unread',
    item.deletedBySource && 'deleted by source',
    item.seenByNames.length > 0 && `seen by ${item.seenByNames.join(', ')}`,
    item.uuid,
  ];
  const content = item.text ?? item.fileName;
  return [
    ...(item.afterGap ? ['(earlier items were deleted)\n'] : []),
    oneLine(facts.filter(Boolean).join(' · ')),
    ...(content === null ? [] : [quote(content)]),
    ...(item.innerProblem ? [`  ! ${item.innerProblem}`] : []),
    ...(item.error ? [`  ! ${item.error.message}`] : []),
  ].join('\n');
}

export function formatConversation(source: SourceDetail, items: readonly ConversationItem[]): string {
  const facts = [source.designation, `last wrote ${localTime(source.lastUpdated)}`, ...marksOf(source), source.uuid];
  return [
    oneLine(facts.join(' · ')),
    ...(source.readOnly ? ['The server has deleted this source. This copy is read-only.'] : []),
    ...(items.length > 0 ? items.map(formatItem) : ['There is nothing in this conversation.']),
    ...(source.composition ? [`being written, not sent\n${quote(source.composition)}`] : []),
  ].join('\n\n');
}

export const formatHits = (hits: readonly SearchHit[]): string =>
  table([['SOURCE', 'IN', 'MATCH'], ...hits.map(({ designation, kind, snippet }) => [designation, kind, snippet])]);
