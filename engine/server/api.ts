// The server as the rest of the engine sees it, whichever version of the Journalist API it speaks.
import type { FieldsOf } from '../../events/index.ts';
import type { Read } from '../../projections/define.ts';
import type { ItemKind } from '../../projections/state/records.ts';
import type { Rejection } from '../../projections/state/rejections.ts';
import type { TipdeskError } from '../errors.ts';

export type ListedJournalist = FieldsOf<'JournalistListed'>;
export type ListedSource = Omit<FieldsOf<'SourceListed'> & FieldsOf<'SourceKeyListed'>, 'askedAt'>;
export type ListedItem = Omit<FieldsOf<'ItemListed'>, 'askedAt'>;

/** What a whole round proves to be absent. Each answers false when it cannot be sure. */
export interface Absence {
  journalist(journalist: string): boolean;
  source(source: string): boolean;
  item(source: string, item: string): boolean;
}

/** Part of a round, journalled as one transaction. It may leave out records that are known to be unchanged. */
export interface Listing {
  readonly journalists: readonly ListedJournalist[];
  readonly sources: readonly ListedSource[];
  readonly items: readonly ListedItem[];
  readonly rejected: readonly Rejection[];
  /** Records that were asked for and not returned. */
  readonly missing?: readonly string[];
  /** The next listing needs no request, so nothing else would get a turn before it. */
  readonly moreAtHand?: boolean;
  /** Only on a round's last listing. */
  readonly absent?: Absence;
}

/** The journal's state, which moves on as each listing is recorded. */
export interface Known extends Read {
  readonly position: number;
}

export interface Target {
  readonly uuid: string;
  readonly kind: ItemKind;
}

/** One try of one action. */
export type Outgoing = {
  readonly id: string;
  readonly source: string;
  readonly position: number;
  readonly tries: number;
} & (
  | {
      readonly kind: 'reply';
      readonly armored: string;
      /** An earlier try has left, so the server may have it. */
      readonly askFirst: boolean;
      /** With an earlier try in doubt: whether a counter is known to have gone to something other than this reply. */
      readonly accountedFor: ((counter: number) => boolean) | null;
    }
  | { readonly kind: 'star'; readonly starred: boolean }
  /** `upTo` is the last item's counter, or null if an item before it may not have been synced. */
  | { readonly kind: 'seen'; readonly items: readonly Target[]; readonly upTo: number | null }
  | { readonly kind: 'delete-items'; readonly items: readonly Target[] }
  /** `had` tells whether the journalist had a submission when they asked. */
  | { readonly kind: 'delete-source'; readonly had: (item: string) => boolean }
);

/** What came of a try. With an error it may still have deleted some of its items. */
export interface Outcome {
  error?: TipdeskError;
  /** A request that changes something may have taken effect although it failed. */
  doubt: boolean;
  /** Where the server stored a reply. */
  counter?: number;
  deleted: string[];
}

export interface Api {
  readonly version: 'v1' | 'v2';
  /** How many actions, each for a different source, one call of `send` takes. */
  readonly batchSize: number;
  /** One round. */
  list(known: Known, signal: AbortSignal): AsyncIterable<Listing>;
  /** Never rejects: each action has an outcome, in the same order. */
  send(actions: readonly Outgoing[], signal: AbortSignal): Promise<Outcome[]>;
}
