// What can be done to one message, file or reply, by its state.
import { AppWindow, Download, Pause, Play, RotateCw, Save, Trash2, X } from 'lucide-react';
import type { ConversationItem, ItemState } from '../../../../engine/channel/client.ts';
import { saveFile } from '../channel/server.ts';
import type { Desk } from '../shell/desk.tsx';
import { t } from '../strings.ts';
import type { Action } from '../ui/button.tsx';
import { fileExports } from './export-actions.ts';

export const hasFailed = ({ state }: ConversationItem): boolean => state.endsWith('-failed');

function warnAndSave({ run, ask }: Desk, item: ConversationItem, asReceived: boolean): void {
  ask({
    title: t.confirm.save,
    subject: (asReceived ? item.fileNameAsReceived : item.fileName) ?? undefined,
    lines: [t.confirm.saveRisk, t.confirm.saveAdvice],
    yes: t.confirm.saveYes,
    look: 'primary',
    run: () => run(() => saveFile(item.uuid, asReceived)),
  });
}

export const openInViewer = ({ run, tell }: Desk, { uuid }: ConversationItem): Action => ({
  label: t.file.open,
  icon: AppWindow,
  run() {
    tell(t.file.opening);
    run((api) => api.openInViewer({ item: uuid }));
  },
});

/** The buttons on a file, or on a text that could not be fetched. */
export function fetchActions(desk: Desk, item: ConversationItem): Action[] {
  const { run } = desk;
  const items = [item.uuid];
  const request = (): void => run((api) => api.download({ items }));
  const retry = { label: t.retry, icon: RotateCw, run: request };
  if (item.kind !== 'file') return hasFailed(item) && item.onServer ? [retry] : [];

  const pause = { label: t.file.pause, icon: Pause, run: () => run((api) => api.pauseDownload({ items })) };
  const cancel = { label: t.cancel, icon: X, run: () => run((api) => api.cancelDownload({ items })) };
  const byState: Partial<Record<ItemState, Action[]>> = {
    'not-downloaded': [{ label: t.file.download, icon: Download, run: request }],
    'download-pending': [pause, cancel],
    downloading: [pause, cancel],
    paused: [{ label: t.file.resume, icon: Play, run: request }, cancel],
    downloaded: [cancel],
    'download-failed': item.onServer ? [retry, cancel] : [],
    'decryption-failed': [retry],
    ready: [{ label: t.file.save, icon: Save, run: () => warnAndSave(desk, item, false) }],
  };
  return byState[item.state] ?? [];
}

/** The menu of a confirmed item. */
export function itemMenuActions(desk: Desk, source: string, item: ConversationItem): Action[] {
  const { run, ask, tell } = desk;
  const items = [item.uuid];
  const repair = (): void => run(async (api) => (await api.download({ items })) || tell(t.file.intact));
  const confirmDeletion = (): void =>
    ask({
      title: t.confirm.deleteItem[item.kind],
      subject: item.fileName ?? item.text ?? undefined,
      lines: [item.onServer ? t.confirm.itemEffect : t.confirm.onlyCopy],
      yes: t.confirm.deleteItemYes,
      run: () => run((api) => api.deleteItems({ items, source })),
    });
  return [
    ...fileExports(desk, source, item),
    ...(item.fileNameAsReceived !== null
      ? [{ label: t.file.saveAsReceived, icon: Save, run: () => warnAndSave(desk, item, true) }]
      : []),
    ...(item.fileName !== null && item.onServer ? [{ label: t.file.repair, icon: RotateCw, run: repair }] : []),
    { label: t.actions.delete, icon: Trash2, danger: true, run: confirmDeletion },
  ];
}

/** Null if no file is left to ask for. */
export function downloadAll({ run }: Desk, all: readonly ConversationItem[]): Action | null {
  const wanted: readonly ItemState[] = ['not-downloaded', 'paused', 'download-failed'];
  const files = all.filter(({ kind, state, onServer }) => kind === 'file' && onServer && wanted.includes(state));
  if (files.length === 0) return null;
  const items = files.map(({ uuid }) => uuid);
  return {
    label: t.actions.downloadAll(items.length),
    icon: Download,
    run: () => run((api) => api.download({ items })),
  };
}
