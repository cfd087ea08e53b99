import { Archive, CheckCheck, Inbox, type LucideIcon, Star } from 'lucide-react';
import type { ViewName } from '../../../../engine/channel/client.ts';
import type { t } from '../strings.ts';

export type FilterName = keyof typeof t.list.filters;
export type Sort = keyof typeof t.list.sorts;

interface Filter {
  /** Any view whose rows are `SourceRow`s and that takes `sort`. */
  readonly view: ViewName;
  readonly params: object;
  /** Shown when the list is empty. */
  readonly icon: LucideIcon;
}

export const FILTERS: Readonly<Record<FilterName, Filter>> = {
  all: { view: 'sources', params: {}, icon: Inbox },
  unread: { view: 'sources', params: { unread: true }, icon: CheckCheck },
  awaitingReply: { view: 'awaiting-reply', params: {}, icon: CheckCheck },
  starred: { view: 'sources', params: { starred: true }, icon: Star },
  archived: { view: 'sources', params: { archived: true }, icon: Archive },
  pendingDeletion: { view: 'sources', params: { pendingDeletion: true }, icon: CheckCheck },
};
