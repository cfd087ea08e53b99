// What can be done to one message, file or reply, by its state.
import type { ConversationItem, ItemState } from '../../../../engine/channel/client.ts';
import type { Desk } from '../desk.ts';
import { takeOut } from '../export/take-out.ts';
import { t } from '../strings.ts';
import { type Actions, menuOf } from '../ui/actions.ts';
import { chooseFolder } from '../ui/dialogs.ts';
import { offer } from '../ui/widgets.ts';

export const isFetchable = ({ state, onServer }: ConversationItem): boolean =>
  onServer && ['not-downloaded', 'paused', 'download-failed'].includes(state);

function save(desk: Desk, item: ConversationItem, asReceived: boolean): void {
  const { save: title, saveRisk, saveAdvice, saveYes: yes } = t.confirm;
  const subject = asReceived ? item.fileNameAsReceived : item.fileName;
  desk.ask({ title, subject, lines: [saveRisk, saveAdvice], yes, harmless: true }, async () => {
    const directory = await chooseFolder(desk.window);
    if (directory) desk.tell(t.window.saved(await desk.api.save({ item: item.uuid, directory, asReceived })));
  });
}

export function itemActions(desk: Desk, source: string, item: ConversationItem): Actions {
  const { api } = desk;
  const { uuid, kind, state, onServer } = item;
  const items = [uuid];
  const fileIs = (...states: ItemState[]): boolean => kind === 'file' && states.includes(state);
  const request = (): void => desk.run(api.download({ items }));
  const open = (): void => {
    desk.tell(t.file.opening);
    desk.run(api.openInViewer({ item: uuid }));
  };
  const repair = (): void => desk.run(api.download({ items }).then((count) => count || desk.tell(t.file.intact)));
  const file = { subject: item.fileName ?? '', selection: { sources: [source], transcript: false, files: items } };
  const deletion = {
    title: t.confirm.deleteItem[kind],
    subject: item.fileName ?? item.text,
    lines: [onServer ? t.confirm.itemEffect : t.confirm.onlyCopy],
    yes: t.confirm.deleteItemYes,
  };
  return {
    download: fileIs('not-downloaded') && onServer && request,
    resume: fileIs('paused') && onServer && request,
    retry: (fileIs('decryption-failed') || (onServer && /^(download|decryption)-failed$/.test(state))) && request,
    pause: fileIs('download-pending', 'downloading') && (() => desk.run(api.pauseDownload({ items }))),
    cancel:
      (onServer || state === 'downloaded') &&
      fileIs('download-pending', 'downloading', 'paused', 'downloaded', 'download-failed') &&
      (() => desk.run(api.cancelDownload({ items }))),
    open: fileIs('ready') && desk.capabilities.value?.viewer && open,
    save: fileIs('ready') && (() => save(desk, item, false)),
    'save-as-received': item.fileNameAsReceived !== null && (() => save(desk, item, true)),
    export: fileIs('ready') && takeOut(desk, { ...file, print: false }),
    print: fileIs('ready') && takeOut(desk, { ...file, print: true }),
    repair: fileIs('ready') && onServer && repair,
    delete: item.counter !== null && (() => desk.ask(deletion, () => api.deleteItems({ items, source }))),
  };
}

export const itemButtons = () => [
  ...(['download', 'resume', 'pause', 'save'] as const).map((name) => offer(t.file[name], `item.${name}`)),
  offer(t.retry, 'item.retry'),
  offer(t.cancel, 'item.cancel'),
];

export const itemMenu = () =>
  menuOf(
    [
      [t.file.open, 'item.open', 'optional'],
      [t.actions.export, 'item.export', 'optional'],
      [t.actions.print, 'item.print', 'optional'],
      [t.file.saveAsReceived, 'item.save-as-received', 'optional'],
      [t.file.repair, 'item.repair', 'optional'],
    ],
    [[t.actions.delete, 'item.delete']],
  );
