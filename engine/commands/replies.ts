import * as z from 'zod';
import type { Event } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { compositionOf } from '../../projections/rules/overlay.ts';
import { timelineOf } from '../../projections/rules/timeline.ts';
import { records } from '../../projections/state/records.ts';
import { replyObstacle } from '../../projections/views/source.ts';
import type { Context } from '../context.ts';
import { randomUuid } from '../effects.ts';
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import { eraseItem } from '../sync/erasures.ts';
import { command } from './command.ts';
import { ensureShown, id, ownerOf } from './look-up.ts';

/** A lone surrogate has no UTF-8 form, so it could be neither stored nor sent as it is. */
const text = z
  .string()
  .max(limits.compositionChars, `too long to send or to keep; a reply may have ${limits.replyChars} characters`)
  .transform((typed) => typed.toWellFormed());

function refusal(read: Read, source: string, reply: string): string | null {
  if (reply.trim() === '') return 'The reply is empty.';
  const length = reply.length > limits.replyChars ? [...reply].length : 0;
  if (length > limits.replyChars)
    return `The reply is too long: it has ${length} characters, and the limit is ${limits.replyChars}.`;
  switch (replyObstacle(read.source(records, source))) {
    case 'no-key':
      return 'This source has no public key yet, so a reply cannot be encrypted. They get one when they next log in.';
    case 'read-only':
      return 'This source has been deleted from the server, so it cannot be replied to.';
    case null:
      return null;
  }
}

function composed({ store, random }: Context, source: string, typed: string): Event[] {
  const saved = compositionOf(store, source);
  if (typed === (saved?.text ?? '')) return [];
  if (saved && typed === '') return [eraseItem(store, source, saved.item, 'discarded')];
  return [
    { type: 'CompositionSaved', source, item: saved?.item ?? randomUuid(random), owner: ownerOf(store), text: typed },
  ];
}

function queued(read: Read, source: string, item: string, reply: string): Event {
  const { record, tombstones } = read.source(records, source);
  const anchor = timelineOf(read, source).findLast(({ draft }) => !draft)?.counter ?? 0;
  const issued = [...(tombstones?.values() ?? [])].reduce<number>(
    (most, counter) => Math.max(most, counter ?? 0),
    Math.max(anchor, record?.issued ?? 0),
  );
  return { type: 'ReplyQueued', source, item, owner: ownerOf(read), text: reply, anchor, issued };
}

export const replyCommands = {
  /** Keeps what is being typed. Empty text erases it. */
  compose: command(z.strictObject({ source: id, text }), (context, params): void => {
    ensureShown(context.store, params.source);
    context.recorder.record(composed(context, params.source, params.text));
  }),

  /**
   * Queues a reply and returns its uuid. With `composed`, the text is the composition's last wording, and replaces it.
   * A reply that is refused is kept in the composition.
   */
  reply: command(
    z.strictObject({ source: id, text, composed: z.boolean().default(false) }),
    (context, params): string => {
      const { store, recorder, random } = context;
      const { source } = params;
      ownerOf(store);
      ensureShown(store, source);
      const saved = compositionOf(store, source);
      const replaces = params.composed || saved?.text === params.text;
      const reason = refusal(store, source, params.text);
      if (reason === null) {
        const item = saved && replaces ? saved.item : randomUuid(random);
        recorder.record([queued(store, source, item, params.text)]);
        return item;
      }
      if (params.text.trim() === '') throw new TipdeskError('refused', `${reason} Nothing was sent.`);
      recorder.record(composed(context, source, saved && !replaces ? `${saved.text}\n\n${params.text}` : params.text));
      throw new TipdeskError('refused', `${reason} Nothing was sent, and the text is kept with the conversation.`);
    },
  ),
};
