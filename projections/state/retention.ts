import { defineState, type GlobalState } from '../define.ts';

export const retention: GlobalState<{ appliedAt: number | null }> = defineState<{ appliedAt: number | null }>({
  name: 'retention',
  initial: () => ({ appliedAt: null }),
  on: {
    RetentionApplied(state, { at }) {
      state.appliedAt = at;
    },
  },
});
