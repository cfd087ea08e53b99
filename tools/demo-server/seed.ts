import type { Key } from 'openpgp';
import { type Author, CONVERSATIONS } from './conversations.ts';
import { encryptText } from './encrypt.ts';
import type { Account } from './model/accounts.ts';
import type { Instance } from './model/instance.ts';
import type { SourceDesk, Visitor } from './source-desk.ts';

export interface Stage {
  readonly instance: Instance;
  readonly desk: SourceDesk;
  readonly submissionKey: Key;
  readonly accounts: Readonly<Record<Author, Account>>;
  /** Sets the instance's clock back. */
  readonly rewind: (ms: number) => void;
}

const HOUR_MS = 3_600_000;
const TURN_MS = 5.3 * HOUR_MS;

/** Plays the invented conversations, each at its time. */
export async function seed({ instance, desk, submissionKey, accounts, rewind }: Stage): Promise<Visitor[]> {
  const visitors: Visitor[] = [];
  for (const { designation, hoursAgo, starred = false, seenBy = [], turns } of CONVERSATIONS) {
    const visitor = await desk.register(designation);
    const { source } = visitor;
    for (const [index, turn] of turns.entries()) {
      rewind(hoursAgo * HOUR_MS + (turns.length - 1 - index) * TURN_MS);
      if ('message' in turn) await desk.submit(visitor, turn);
      else if ('file' in turn)
        await desk.submit(visitor, { file: { name: turn.file, content: [Buffer.from(turn.content)] } });
      else {
        instance.markSeen(accounts[turn.by], source.items);
        instance.webReply(source, accounts[turn.by], await encryptText(turn.reply, [visitor.key, submissionKey]));
      }
    }
    for (const name of seenBy) instance.markSeen(accounts[name], source.items);
    instance.setStar(source, starred);
    visitors.push(visitor);
  }
  rewind(0);
  return visitors;
}
