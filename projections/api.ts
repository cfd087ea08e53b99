// What a projection is written with. `tipdesk/projections` exports all of it.
export type { Entry, Event, EventType } from '../events/index.ts';
export type { Handlers, Projection, Read, View } from './define.ts';
export { defineList, defineSourceList, defineSourceState, defineState, defineView } from './define.ts';
export { type ConversationItem, conversation, itemsOf } from './views/conversation.ts';
export { type OutboxRow, outbox } from './views/outbox.ts';
export { type SourceRow, sourceRow, sources } from './views/sources.ts';
export { type Status, status } from './views/status.ts';
