// One line here gives a projection its history by replay, and every frontend a way to subscribe to it.
import type { AnyState, Projection } from './define.ts';
import { accounts } from './state/accounts.ts';
import { actions } from './state/actions.ts';
import { compositions } from './state/compositions.ts';
import { contents } from './state/contents.ts';
import { records } from './state/records.ts';
import { rejections } from './state/rejections.ts';
import { retention } from './state/retention.ts';
import { account, session } from './state/session.ts';
import { actionQueue } from './views/action-queue.ts';
import { awaitingReply } from './views/awaiting-reply.ts';
import { capabilities } from './views/capabilities.ts';
import { conversation } from './views/conversation.ts';
import { drive, printer } from './views/devices.ts';
import { downloads } from './views/downloads.ts';
import { exportJobs } from './views/export-jobs.ts';
import { exportPreview } from './views/export-preview.ts';
import { failures } from './views/failures.ts';
import { journalists } from './views/journalists.ts';
import { notices } from './views/notices.ts';
import { outbox } from './views/outbox.ts';
import { search } from './views/search.ts';
import { source } from './views/source.ts';
import { sources } from './views/sources.ts';
import { status } from './views/status.ts';
import { textQueue } from './views/text-queue.ts';
import { transcript } from './views/transcript.ts';
import { transfers } from './views/transfers.ts';
import { updates } from './views/updates.ts';

const states: readonly AnyState[] = [
  session,
  account,
  accounts,
  retention,
  rejections,
  records,
  contents,
  actions,
  compositions,
];

/** By name, which gives clients their types. */
export const views = {
  sources,
  source,
  conversation,
  search,
  journalists,
  outbox,
  downloads,
  transfers,
  notices,
  status,
  failures,
  'awaiting-reply': awaitingReply,
  capabilities,
  transcript,
  'export-preview': exportPreview,
  'export-jobs': exportJobs,
  drive,
  printer,
  updates,
  'action-queue': actionQueue,
  'text-queue': textQueue,
};

export const builtInProjections: readonly Projection[] = [...states, ...Object.values(views)];
