// The package's main entry: the engine, its client and the projection API.
export * from '../projections/index.ts';
export * from './channel/client.ts';
export { type ConnectOptions, connect } from './channel/connect.ts';
export { embed } from './channel/host.ts';
export type { Clock, Effects, Random } from './effects.ts';
export type { Engine } from './engine.ts';
export { type OpenOptions, type OpenProfile, openProfile } from './open.ts';
export { createProfile, type ProfileSettings } from './profile/create.ts';
export { defaultProfile } from './profile/paths.ts';
