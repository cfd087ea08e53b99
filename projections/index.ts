// The public projection API: `import { … } from 'tipdesk/projections'`.
export type { Entry, Event, EventType } from '../events/index.ts';
export type { Handlers, Projection, Read, View } from './define.ts';
export { defineList, defineSourceList, defineSourceState, defineState, defineView } from './define.ts';
export { builtInProjections, views } from './registry.ts';
export { Store } from './runtime/store.ts';
export { type ConversationItem, itemsOf } from './views/conversation.ts';
export { newestFirst, type SourceRow, sourceRow } from './views/sources.ts';
