import { defineList, type Failure } from '../define.ts';

export const failures = defineList({
  name: 'failures',
  about: 'The projections that have thrown or could not be loaded. The others go on',
  select: (read): readonly Failure[] => read.failures(),
  key: (failure) => failure.projection,
});
