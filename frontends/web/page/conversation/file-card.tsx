import { File, FileLock } from 'lucide-react';
import type { ConversationItem } from '../../../../engine/channel/client.ts';
import { fetchActions, hasFailed, openInViewer } from '../actions/item-actions.ts';
import { useView } from '../channel/engine.ts';
import { size } from '../format.ts';
import { useDesk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import { ActionButtons } from '../ui/button.tsx';

function Progress({ item }: { item: ConversationItem }) {
  const transfer = useView('transfers').value?.find(({ uuid }) => uuid === item.uuid);
  const [received, whole] = [transfer?.receivedBytes ?? 0, transfer?.size ?? item.size ?? 0];
  return (
    <>
      <p className="file-facts">{t.file.received(size(received), size(whole))}</p>
      <progress aria-label={t.file.progress} max={whole || 1} value={received} />
    </>
  );
}

/** A file's name, size and state. Its content is never shown: that would run a decoder on a stranger's bytes. */
export function FileCard({ item }: { item: ConversationItem }) {
  const desk = useDesk();
  const canOpen = desk.hasViewer && item.state === 'ready';
  const facts = [item.size !== null && size(item.size), t.states[item.state]].filter(Boolean).join(' · ');
  return (
    <div className="file">
      {item.state === 'ready' ? <File /> : <FileLock />}
      <div className="file-about">
        <p className="file-name" dir="auto">
          {item.fileName ?? t.list.encrypted.file}
        </p>
        {item.state === 'downloading' ? <Progress item={item} /> : <p className="file-facts">{facts}</p>}
        {item.error && <p className={hasFailed(item) ? 'error' : 'file-facts'}>{item.error.message}</p>}
      </div>
      <div className="buttons">
        <ActionButtons actions={[...(canOpen ? [openInViewer(desk, item)] : []), ...fetchActions(desk, item)]} />
      </div>
    </div>
  );
}
