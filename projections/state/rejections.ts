import type { FieldsOf } from '../../events/index.ts';
import { defineState, type GlobalState } from '../define.ts';

export type Rejection = FieldsOf<'RecordRejected'>;

export const rejectionKey = ({ kind, record, reason }: Rejection): string => `${kind} ${record} ${reason}`;

/** Every rejection journalled, so that a record which stays malformed is not journalled again at each poll. */
export const rejections: GlobalState<Map<string, Rejection>> = defineState<Map<string, Rejection>>({
  name: 'rejections',
  initial: () => new Map(),
  on: { RecordRejected: (state, event) => state.set(rejectionKey(event), event) },
});
