// Tipdesk's views as GObjects, for GJS programs. It needs Gio only, so it works with any version of GTK or none.
export { BridgeError, Connection, type Watcher } from './connection.ts';
export { ValueObject, withProperties } from './value-object.ts';
export { ViewList } from './view-list.ts';
