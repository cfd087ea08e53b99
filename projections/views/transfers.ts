import { defineList, defineSignal, type Signal } from '../define.ts';

export interface Transfer {
  readonly uuid: string;
  readonly receivedBytes: number;
  readonly size: number;
}

export const runningTransfers: Signal<readonly Transfer[]> = defineSignal<readonly Transfer[]>([]);

export const transfers = defineList({
  name: 'transfers',
  about: 'Bytes received of the files that are arriving now',
  select: (read): readonly Transfer[] => read.signal(runningTransfers),
  key: (transfer) => transfer.uuid,
});
