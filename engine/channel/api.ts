// The engine's whole API. Every method takes one plain object and returns plain data, so the same interface serves a
// worker's port, a Unix socket and any other link.
import type { View } from '../../projections/define.ts';
import type { views } from '../../projections/registry.ts';
import type { Commands } from '../commands/index.ts';
import type { Change } from './list-changes.ts';

export type { ExportEnding, ExportStatus, ExportTarget } from '../../events/exports.ts';
export type { Problem, ProblemCode } from '../../events/problems.ts';
export type { ItemState } from '../../projections/rules/item-content.ts';
export type { Capabilities } from '../../projections/views/capabilities.ts';
export type { ConversationItem } from '../../projections/views/conversation.ts';
export type { DeviceState } from '../../projections/views/devices.ts';
export type { DownloadRow } from '../../projections/views/downloads.ts';
export type { ExportJob } from '../../projections/views/export-jobs.ts';
export type { ExportPreview, ExportSelection, LeftOut } from '../../projections/views/export-preview.ts';
export type { JournalistRow } from '../../projections/views/journalists.ts';
export type { Notice } from '../../projections/views/notices.ts';
export type { OutboxRow } from '../../projections/views/outbox.ts';
export type { SearchHit } from '../../projections/views/search.ts';
export type { SourceDetail } from '../../projections/views/source.ts';
export type { SourceRow } from '../../projections/views/sources.ts';
export type { Status } from '../../projections/views/status.ts';
export type { Transfer } from '../../projections/views/transfers.ts';
export type { ExportOutcome } from '../export/exports.ts';
export type { SyncReport } from '../sync/drain.ts';

/** Goes up only if something that a frontend relies on has to change. */
export const PROTOCOL_VERSION = 1;

type Views = typeof views;
/** The built-in views are typed. Any other name is a view that the profile or the embedding program has added. */
export type ViewName = keyof Views | (string & {});
export type ViewValue<Name> = Name extends keyof Views
  ? Views[Name] extends View<infer V, never>
    ? V
    : never
  : unknown;
export type ViewParams<Name> = Name extends keyof Views
  ? Views[Name] extends View<unknown, infer Input>
    ? Input
    : never
  : object;

/** A stretch of a list view. */
export interface Window {
  readonly offset: number;
  readonly limit: number;
}

export interface ViewRequest {
  readonly view: string;
  readonly params?: unknown;
  readonly window?: Window | undefined;
}

export interface Snapshot<Value = unknown> {
  readonly value: Value;
  /** For a list: its whole length, and where in it `value` starts. */
  readonly total?: number;
  readonly offset?: number;
}

/** A list's changes since the last update, or a single value anew. */
export type Update =
  | { readonly changes: readonly Change[]; readonly total: number; readonly offset: number }
  | { readonly value: unknown };

export interface Hello {
  readonly protocol: number;
  readonly version: string;
  readonly methods: readonly string[];
  readonly views: readonly { readonly name: string; readonly about: string; readonly list: boolean }[];
}

export interface ChannelMethods {
  /** A `resident` client connects again by itself, so an engine that is closing does not wait for it. */
  hello(input?: { resident?: boolean }): Promise<Hello>;
  /** A view's value now. */
  read(input: ViewRequest): Promise<Snapshot>;
  subscribe(input: ViewRequest): Promise<Snapshot & { readonly subscription: number }>;
  /**
   * Waits for the view to differ from what this subscription last got; null once it has ended. Nothing queues up
   * between two calls, so a slow or dead subscriber costs one old value.
   */
  next(input: { subscription: number }): Promise<Update | null>;
  setWindow(input: { subscription: number; window: Window | null }): Promise<void>;
  unsubscribe(input: { subscription: number }): Promise<void>;
}

export interface EngineApi extends Commands, ChannelMethods {}

/** `journal open` has this in place of every command. `step` counts events from the start of the file. */
export interface ReplayMethods {
  seek(input: { step: number }): Promise<void>;
}

/** The view `moment`, which only `journal open` has. */
export interface Moment {
  readonly step: number;
  readonly steps: number;
  readonly redacted: boolean;
  /** The last one applied. */
  readonly event: {
    readonly position: number;
    readonly type: string;
    readonly at: string;
    readonly sentence: string;
    readonly fields: Readonly<Record<string, unknown>>;
  } | null;
  readonly findings: readonly {
    readonly anomaly: boolean;
    readonly kind: string;
    readonly step: number;
    readonly position: number;
    readonly source: string | null;
    readonly id: string | null;
    readonly message: string;
  }[];
}
