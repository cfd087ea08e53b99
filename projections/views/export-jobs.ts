import type { ExportEnding, ExportStatus, ExportTarget } from '../../events/exports.ts';
import type { Entry } from '../../events/index.ts';
import { defineList, defineSourceState, type Read } from '../define.ts';
import { isShown } from '../rules/overlay.ts';
import { isoTime } from '../rules/time.ts';
import { records } from '../state/records.ts';
import { itemsOf } from './conversation.ts';

/** One source's share of a job. */
interface Share {
  readonly started: Entry<'ExportStarted'>;
  ended?: Entry<'ExportEnded'>;
  dismissed?: true;
}

const exportShares = defineSourceState<Map<string, Share>>({
  name: 'export-shares',
  initial: () => new Map(),
  on: {
    ExportStarted: (shares, started) => shares.set(started.job, { started }),
    ExportEnded: (shares, ended) => Object.assign(shares.get(ended.job) ?? {}, { ended }),
    ExportDismissed: (shares, { job }) => Object.assign(shares.get(job) ?? {}, { dismissed: true }),
  },
});

export interface ExportJob {
  readonly id: string;
  readonly to: ExportTarget;
  /** Names the job for a person: a file's name, a designation or a number of conversations. */
  readonly title: string;
  readonly sources: readonly string[];
  readonly transcript: boolean;
  readonly files: number;
  readonly startedAt: string;
  readonly state: 'running' | ExportEnding;
  readonly status: ExportStatus | null;
  /** What happened and what to do. Null while it runs. */
  readonly message: string | null;
  readonly dismissed: boolean;
}

function titleOf(read: Read, [{ started }, ...others]: [Share, ...Share[]]): string {
  if (others.length > 0) return `${others.length + 1} conversations`;
  const { source, transcript, items } = started;
  if (!isShown(read, source)) return 'a deleted source';
  const alone = !transcript && items.length === 1;
  const file = alone ? itemsOf(read, source).find(({ uuid }) => uuid === items[0]) : undefined;
  return file?.fileName ?? read.source(records, source).record?.designation ?? '';
}

export const exportJobs = defineList({
  name: 'export-jobs',
  about: 'Exports and print jobs, newest first, and how each ended',
  states: [exportShares],
  select(read): readonly ExportJob[] {
    const jobs = new Map<string, [Share, ...Share[]]>();
    const all = [...read.sourceIds()].flatMap((source) => [...read.source(exportShares, source).values()]);
    for (const share of all.sort((a, b) => a.started.position - b.started.position)) {
      const earlier = jobs.get(share.started.job);
      if (earlier) earlier.push(share);
      else jobs.set(share.started.job, [share]);
    }
    return [...jobs].reverse().map(([id, shares]) => {
      const [{ started, ended, dismissed = false }] = shares;
      return {
        id,
        to: started.to,
        title: titleOf(read, shares),
        sources: shares.map((share) => share.started.source),
        transcript: started.transcript,
        files: shares.reduce((sum, share) => sum + share.started.items.length, 0),
        startedAt: isoTime(started.at),
        state: ended?.state ?? 'running',
        status: ended?.status ?? null,
        message: ended?.message ?? null,
        dismissed,
      };
    });
  },
  key: (job) => job.id,
});
