// The events that erase something, with what they must remember of it.
import type { Event, FieldsOf } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import { overlayOf } from '../../projections/rules/overlay.ts';
import { actions } from '../../projections/state/actions.ts';
import { records } from '../../projections/state/records.ts';

export function eraseItem(read: Read, source: string, item: string, cause: FieldsOf<'ItemErased'>['cause']): Event {
  const known = read.source(records, source).items.get(item) ?? read.source(actions, source).sent.get(item);
  return { type: 'ItemErased', source, item, counter: known?.counter ?? null, cause };
}

export function eraseSource(read: Read, source: string, cause: FieldsOf<'SourceErased'>['cause']): Event {
  const { deleted, deletedItems } = overlayOf(read, source);
  const unsent = [...read.source(actions, source).open.values()].filter(
    ({ kind, id }) => kind === 'reply' && !deletedItems.has(id),
  );
  return {
    type: 'SourceErased',
    source,
    cause,
    unsentReplies: deleted || cause === 'deleted-here' ? 0 : unsent.length,
  };
}
