import { CircleAlert, Clock, Ellipsis } from 'lucide-react';
import type { ConversationItem, SourceDetail } from '../../../../engine/channel/client.ts';
import { fetchActions, hasFailed, itemMenuActions } from '../actions/item-actions.ts';
import { outboxActions } from '../actions/outbox-actions.ts';
import { useReplaying } from '../channel/engine.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { ActionButtons, IconButton } from '../ui/button.tsx';
import { Menu, MenuActions } from '../ui/menu.tsx';
import { FileCard } from './file-card.tsx';
import { InnerLayers } from './inner-layers.tsx';

/** Why a text is not simply there: it is a draft, or has not been fetched. */
function TextState({ item }: { item: ConversationItem }) {
  const desk = useDesk();
  const unsent = desk.outbox.find(({ id }) => id === item.uuid);
  const failed = hasFailed(item);
  const label = item.counter === null || failed ? t.states[item.state] : t.conversation.fetching;
  const cause = item.error?.message;
  const sentence = cause?.toLowerCase().includes(label.toLowerCase()) ? cause : cause ? `${label}. ${cause}` : label;
  const actions = item.counter !== null ? fetchActions(desk, item) : unsent ? outboxActions(desk, unsent) : [];
  return (
    <div className="item-state" data-failed={failed}>
      {failed ? <CircleAlert /> : <Clock />}
      <p>{sentence}</p>
      <ActionButtons actions={actions} />
    </div>
  );
}

interface ItemProps {
  readonly source: SourceDetail;
  readonly item: ConversationItem;
  readonly next: ConversationItem | undefined;
}

export function Item({ source, item, next }: ItemProps) {
  const desk = useDesk();
  const replaying = useReplaying();
  const { kind, state, text, counter } = item;
  const mine = item.author === desk.status.journalist?.uuid;
  const author = item.authorName ?? (mine ? t.conversation.you : t.conversation.deletedAccount);
  // A run of items that the same people have seen says so once, at its end.
  const readers = item.seenByNames.filter((name) => name !== item.authorName);
  const endsRun = next?.author !== item.author || next.seenByNames.join() !== item.seenByNames.join();
  const notes = [
    item.deletedBySource && t.conversation.deletedBySource,
    counter !== null && !item.onServer && t.conversation.onlyHere,
    endsRun && readers.length > 0 && t.conversation.seenBy(readers),
  ].filter(Boolean);
  return (
    <article className="item" data-kind={kind} data-state={state} data-draft={counter === null}>
      <header>
        <bdi>{kind === 'reply' ? author : source.designation}</bdi>
        {counter !== null && !replaying && (
          <Menu trigger={<IconButton label={t.conversation.itemMore} icon={Ellipsis} />}>
            <MenuActions actions={itemMenuActions(desk, source.uuid, item)} />
          </Menu>
        )}
      </header>
      {kind === 'file' && <FileCard item={item} />}
      {text !== null && (
        <p className="item-text" dir="auto">
          {text}
        </p>
      )}
      {kind !== 'file' && state !== 'ready' && <TextState item={item} />}
      <InnerLayers item={item} />
      {notes.length > 0 && <footer>{notes.join(' · ')}</footer>}
    </article>
  );
}
