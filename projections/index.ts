// The public projection API: `import { … } from 'tipdesk/projections'`.
export * from './api.ts';
export { builtInProjections, views } from './registry.ts';
export { Store } from './runtime/store.ts';
