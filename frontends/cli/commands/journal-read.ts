// The commands that examine a journal: an exported one, or the profile's own.

import type { Command } from 'commander';
import type { ConversationItem, SourceRow } from '../../../engine/channel/api.ts';
import { sourceNamed } from '../../../engine/commands/look-up.ts';
import { TipdeskError } from '../../../engine/errors.ts';
import { loadProjections } from '../../../engine/profile/projection-modules.ts';
import { check } from '../../../tools/journal/check.ts';
import { explain } from '../../../tools/journal/explain.ts';
import { readLiveJournal } from '../../../tools/journal/live.ts';
import { type LogFilter, type LogRow, logOf } from '../../../tools/journal/log.ts';
import { type JournalFile, readJournalFile } from '../../../tools/journal/reader.ts';
import {
  type Added,
  conversationIn,
  type Difference,
  differences,
  replay,
  valueIn,
} from '../../../tools/journal/replay.ts';
import { Timeline } from '../../../tools/journal/timeline.ts';
import { withEngine } from '../engine.ts';
import { counted, formatConversation, formatSources, shorten, table } from '../format.ts';
import { note, oneLine, print, printJson } from '../terminal.ts';
import { printList } from './read.ts';
import { type InboxFlags, showInbox } from './serve.ts';

interface Output {
  readonly json?: boolean;
}

interface ReplayFlags extends Output {
  readonly view: string;
  readonly source?: string;
  readonly param?: object;
  readonly at?: number;
  readonly since?: number;
  readonly module?: readonly string[];
}

async function readFile(file: string): Promise<JournalFile> {
  const journal = await readJournalFile(file);
  if (journal.damage) note(`Warning: ${file} cannot be read to its end. ${journal.damage.message}`);
  return journal;
}

const readEither = (file: string | undefined, command: Command): Promise<JournalFile> =>
  file === undefined ? withEngine(command, ({ api }) => readLiveJournal(api)) : readFile(file);

async function loadModules(modules: readonly string[]): Promise<Added> {
  const added = await loadProjections(modules, process.cwd());
  const failed = added.find((each) => each.kind === 'unloadable');
  if (failed) throw new TipdeskError('projection-failed', `${failed.name} could not be loaded: ${failed.message}`);
  return added;
}

function formatDifference(difference: Difference): string[] {
  const { change, key } = difference;
  if (change === 'moved') return [change, key, `from place ${difference.from + 1} to ${difference.to + 1}`];
  if (change !== 'changed') return [change, key, ''];
  const { field, from, to } = difference;
  return [change, key ?? '', `${field ?? 'value'}: ${JSON.stringify(from)} → ${JSON.stringify(to)}`];
}

export async function printReplay(file: string, flags: ReplayFlags): Promise<void> {
  const { view, at, since, json } = flags;
  const [{ entries }, added] = [await readFile(file), await loadModules(flags.module ?? [])];
  const whole = replay(entries, Infinity, added);
  if (at !== undefined && at > whole.position) note(`The journal ends at position ${whole.position}.`);
  const store = at === undefined ? whole : replay(entries, at, added);
  const params = { ...flags.param, ...(flags.source !== undefined && { source: sourceNamed(whole, flags.source) }) };
  if (since !== undefined) {
    if (at !== undefined && since > at) throw new TipdeskError('invalid', '--since must not be later than --at.');
    const changes = differences(replay(entries, since, added), store, view, params);
    return printList(changes, json, (rows) => table(rows.map(formatDifference)), 'Nothing changed.');
  }
  const value = valueIn(store, view, params);
  if (view === 'sources') return printList(value as SourceRow[], json, formatSources, 'No sources at that position.');
  if (view !== 'conversation') return printJson(value);
  const ofSource = params as { source: string };
  const detail = valueIn(store, 'source', { source: ofSource.source }) as
    | Parameters<typeof formatConversation>[0]
    | null;
  if (json) printJson(conversationIn(store, ofSource));
  else if (detail) print(formatConversation(detail, value as ConversationItem[]));
  else note('At that position the source is not in the list: it is yet to come, being deleted, or erased.');
}

function formatEvent({ position, at, type, ...fields }: LogRow): string[] {
  const brief = (value: unknown): string => (typeof value === 'string' ? shorten(value) : JSON.stringify(value));
  const given = Object.entries(fields).filter(([, value]) => value !== null);
  return [String(position), at, type, given.map(([name, value]) => `${name}=${brief(value)}`).join(' ')];
}

export async function printLog(file: string | undefined, flags: LogFilter & Output, command: Command): Promise<void> {
  const { entries } = await readEither(file, command);
  const source = flags.source === undefined ? undefined : sourceNamed(replay(entries), flags.source);
  printList(
    logOf(entries, { ...flags, source }),
    flags.json,
    (rows) => table(rows.map(formatEvent)),
    'No event matches.',
  );
}

/** In a journal that is not redacted, a source also goes by its designation. */
function idNamed(entries: JournalFile['entries'], name: string): string {
  try {
    return sourceNamed(replay(entries), name);
  } catch (error) {
    if (error instanceof TipdeskError && error.code === 'not-found') return name;
    throw error;
  }
}

export async function printExplanation(
  file: string | undefined,
  name: string,
  { at = Infinity, json }: Output & { readonly at?: number },
  command: Command,
): Promise<void> {
  const { entries } = await readEither(file, command);
  const id = idNamed(entries, name);
  const explanation = explain(
    entries.filter(({ position }) => position <= at),
    id,
  );
  if (json) return printJson(explanation);
  const { source, story, now } = explanation;
  const title = oneLine(source === null || source === id ? id : `${id}, of source ${source}`);
  const told = table(story.map((step) => [String(step.position), step.at, step.text]));
  print([title, told, now.map(oneLine).join('\n')].filter(Boolean).join('\n\n'));
}

export async function printCheck(file: string | undefined, { json }: Output, command: Command): Promise<void> {
  const report = check(await readEither(file, command));
  const { events, anomalies, notes } = report;
  if (anomalies.length > 0) process.exitCode = 1;
  if (json) return printJson(report);
  const list = (findings: typeof notes): string[] =>
    findings.map(
      ({ position, kind, id, message }) =>
        `  event ${position}: ${kind}${id ? ` ${oneLine(id)}` : ''}\n    ${oneLine(message)}`,
    );
  const verdict = anomalies.length > 0 ? counted(anomalies.length, 'anomaly', 'anomalies') : 'No anomalies';
  const handled = notes.length > 0 ? ['Handled as it should be:', ...list(notes)] : [];
  print([`${verdict} in ${counted(events, 'event')}.`, ...list(anomalies), ...handled].join('\n'));
}

export async function openTimeline(file: string, flags: InboxFlags): Promise<void> {
  const timeline = new Timeline(await readFile(file));
  await showInbox(flags, { openLink: async () => timeline.openLink(), context: () => ({ demo: null }) });
  note('This is a replay: nothing in it can be changed or sent. Ctrl-C stops.');
}
