import { MessageSquareDashed, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { deleteSources, toggleArchive } from '../actions/source-actions.ts';
import { useReplaying, useView } from '../channel/engine.ts';
import { Banner } from '../shell/banners.tsx';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { Placeholder, Unready } from '../ui/placeholder.tsx';
import { Composer } from './composer.tsx';
import { ConversationHeader } from './header.tsx';
import { Timeline } from './timeline.tsx';
import { useMarkSeen } from './use-mark-seen.ts';

export interface Place {
  readonly source: string;
  /** The item that a search found. */
  readonly item: string | null;
}

export function Conversation({ source: uuid, item }: Place) {
  const desk = useDesk();
  const replaying = useReplaying();
  const { value: source, error: sourceError } = useView('source', { source: uuid });
  const { value: items, error } = useView('conversation', { source: uuid });
  const [sends, setSends] = useState(0);
  useMarkSeen(uuid, (source && items?.findLast(({ counter }) => counter !== null)?.counter) ?? 0);

  if (source === null) return <Placeholder icon={Trash2} text={replaying ? t.replay.absent : t.conversation.gone} />;
  if (!source || !items) return <Unready error={sourceError ?? error} />;
  return (
    <>
      <ConversationHeader source={source} items={items} />
      {source.pendingDeletion && (
        <Banner
          text={t.conversation.pendingDeletion}
          actions={{
            [t.conversation.keep]: toggleArchive(desk, [source]).run,
            [t.conversation.erase]: deleteSources(desk, [source]).run,
          }}
        />
      )}
      {items.length > 0 ? (
        <Timeline source={source} items={items} found={item} sends={sends} />
      ) : (
        <Placeholder icon={MessageSquareDashed} text={t.conversation.empty} />
      )}
      {!replaying && <Composer source={source} onSend={() => setSends(sends + 1)} />}
    </>
  );
}
