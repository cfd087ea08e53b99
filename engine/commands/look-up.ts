// Finding what a command names, or saying why it cannot be acted on.
import * as z from 'zod';
import type { Read } from '../../projections/define.ts';
import { foldText } from '../../projections/rules/fold-text.ts';
import { isShown, overlayOf } from '../../projections/rules/overlay.ts';
import { actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';
import { account } from '../../projections/state/session.ts';
import { type ConversationItem, itemsOf } from '../../projections/views/conversation.ts';
import { TipdeskError } from '../errors.ts';
import { command } from './command.ts';

export const id = z.string().min(1).max(200);

export const ids = z
  .array(id)
  .min(1)
  .transform((list) => [...new Set(list)]);

/** The `lastCounter` that a frontend was showing, so that the command spares what has arrived since. */
export const upTo = z.int().nonnegative().optional();

export function ownerOf(read: Read): string {
  const { journalist } = read.state(account);
  if (journalist !== null) return journalist;
  throw new TipdeskError('sign-in-needed', 'Nobody has signed in on this profile yet. Sign in once first.');
}

export function ensureShown(read: Read, source: string): void {
  if (isShown(read, source)) return;
  const why = overlayOf(read, source).deleted ? 'is being deleted' : 'is not known here, or has been deleted';
  throw new TipdeskError('not-found', `That source ${why}.`);
}

export function ensureWritable(read: Read, source: string): void {
  ensureShown(read, source);
  if (read.source(records, source).unlisted) {
    throw new TipdeskError('refused', 'That source has been deleted from the server, so this copy is read-only.');
  }
}

export function findItem(read: Read, uuid: string, within?: string): ConversationItem & { readonly source: string } {
  for (const source of within === undefined ? read.sourceIds() : [within]) {
    const { open, sent } = read.source(actions, source);
    if (!read.source(records, source).items.has(uuid) && !open.has(uuid) && !sent.has(uuid)) continue;
    const item = itemsOf(read, source).find((candidate) => candidate.uuid === uuid);
    if (item) return { ...item, source };
  }
  throw new TipdeskError(
    'not-found',
    `There is no item ${uuid} ${within ? 'in that conversation' : 'here'}. It may have been deleted.`,
  );
}

const simplify = (name: string): string =>
  foldText(name)
    .replace(/[\s_]+/g, ' ')
    .trim();

/** The source with this uuid or designation, shown or not. Case, accents and spacing do not matter. */
export function sourceNamed(read: Read, name: string): string {
  if (isShown(read, name)) return name;
  const wanted = simplify(name);
  const matches = [...read.sourceIds()].filter((source) => {
    const { record } = read.source(records, source);
    return source.toLowerCase() === wanted || (record && simplify(record.designation) === wanted);
  });
  const shown = matches.filter((source) => isShown(read, source));
  if (shown.length > 1) {
    throw new TipdeskError('invalid', `Several sources have that designation. Name one by uuid: ${shown.join(', ')}`);
  }
  const source = shown[0] ?? matches[0];
  if (source === undefined) throw new TipdeskError('not-found', `No source has the uuid or designation "${name}".`);
  return source;
}

export const lookUpCommands = {
  /** The uuid of the shown source with this uuid or designation. */
  findSource: command(z.strictObject({ name: z.string().max(1000) }), ({ store }, { name }): string => {
    const source = sourceNamed(store, name);
    ensureShown(store, source);
    return source;
  }),
};
