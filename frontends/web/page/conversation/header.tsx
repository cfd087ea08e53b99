import { Ellipsis } from 'lucide-react';
import type { ConversationItem, SourceDetail } from '../../../../engine/channel/client.ts';
import { exportSources, exportTranscript, printTranscript } from '../actions/export-actions.ts';
import { downloadAll } from '../actions/item-actions.ts';
import { deleteConversation, deleteSources, toggleArchive, toggleStar } from '../actions/source-actions.ts';
import { useReplaying } from '../channel/engine.ts';
import { fullTime } from '../format.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { ActionButtons, IconButton } from '../ui/button.tsx';
import { Menu, MenuActions, MenuSeparator } from '../ui/menu.tsx';
import { useShortcuts } from '../ui/shortcuts.ts';

export function ConversationHeader({ source, items }: { source: SourceDetail; items: readonly ConversationItem[] }) {
  const desk = useDesk();
  const replaying = useReplaying();
  const download = downloadAll(desk, items);
  const print = printTranscript(desk, source);
  useShortcuts({ download: () => download?.run(), print: print.run });

  const toolbar = [...(source.readOnly ? [] : [toggleStar(desk, [source])]), toggleArchive(desk, [source])];
  const exports = [
    exportSources(desk, [source], t.actions.exportConversation),
    ...(source.fileCount > 0 ? [exportTranscript(desk, source)] : []),
    print,
  ];
  const deletions = [
    ...(items.length > 0 ? [deleteConversation(desk, source)] : []),
    deleteSources(desk, [source], t.actions.deleteSource),
  ];
  const facts = [
    t.conversation.lastWrote(fullTime(source.lastUpdated)),
    source.fileCount > 0 && t.list.files(source.fileCount),
    source.archived && t.list.archived,
  ];
  return (
    <header className="conversation-header">
      <div>
        <h2 dir="auto">{source.designation}</h2>
        <p>{facts.filter(Boolean).join(' · ')}</p>
      </div>
      {download && <ActionButtons actions={[download]} />}
      <ActionButtons iconsOnly actions={toolbar} />
      {!replaying && (
        <Menu trigger={<IconButton label={t.conversation.more} icon={Ellipsis} />}>
          <MenuActions actions={exports} />
          <MenuSeparator />
          <MenuActions actions={deletions} />
        </Menu>
      )}
    </header>
  );
}
