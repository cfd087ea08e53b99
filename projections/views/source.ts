import * as z from 'zod';
import { defineView } from '../define.ts';
import { compositionOf } from '../rules/overlay.ts';
import { type Records, records } from '../state/records.ts';
import { type SourceRow, sourceRow } from './sources.ts';

export type ReplyObstacle = 'no-key' | 'read-only';

export interface SourceDetail extends SourceRow {
  /** Why one cannot reply, or null. */
  readonly cannotReply: ReplyObstacle | null;
  readonly composition: string;
  /** Unarchiving would erase something that the server no longer has. */
  readonly holdsOnlyCopy: boolean;
}

export function replyObstacle({ unlisted, key }: Readonly<Records>): ReplyObstacle | null {
  if (unlisted) return 'read-only';
  return key?.publicKey ? null : 'no-key';
}

export const source = defineView({
  name: 'source',
  about: 'One source with its composition, or null once it is gone',
  params: z.strictObject({ source: z.string() }),
  select(read, params): SourceDetail | null {
    const row = sourceRow(read, params.source);
    const held = read.source(records, params.source);
    return (
      row && {
        ...row,
        cannotReply: replyObstacle(held),
        composition: compositionOf(read, params.source)?.text ?? '',
        holdsOnlyCopy: held.unlisted || Boolean(held.unlistedItems?.size),
      }
    );
  },
});
