// The state of one SecureDrop instance, and what sources, journalists and admins do to it. Everything is synchronous
// and free of I/O, and time and chance are parameters, so a run repeats from a seed.
import { randomUuid, systemRandom } from '../../../engine/effects.ts';
import { type Account, Accounts, checkTotp, type World } from './accounts.ts';
import type { Ciphertext } from './ciphertext.ts';

export interface SourceKey {
  readonly armored: string;
  readonly fingerprint: string;
}

export interface Source {
  readonly uuid: string;
  readonly designation: string;
  /** May be null at first and set later. */
  key: SourceKey | null;
  starred: boolean;
  /** The highest counter handed out. */
  counter: number;
  /** The latest submission. A source with none is not listed. */
  lastUpdated: number | null;
  /** Deleted in the web interface, and not yet purged. */
  markedDeleted: boolean;
  /** A refused reply has left a file under the next reply's name. */
  strayFile: boolean;
  /** In counter order. */
  readonly items: Set<Item>;
}

interface Stored {
  readonly uuid: string;
  readonly source: Source;
  readonly counter: number;
  readonly filename: string;
  readonly seenBy: Set<Account>;
  readonly storedAt: number;
  content: Ciphertext;
}

export interface Submission extends Stored {
  readonly kind: 'message' | 'file';
}

export interface Reply extends Stored {
  readonly kind: 'reply';
  author: Account;
  deletedBySource: boolean;
}

export type Item = Submission | Reply;

const ENDINGS = { message: 'msg.gpg', file: 'doc.gz.gpg', reply: 'reply.gpg' } as const;
const PLACEHOLDER = 'deleted';

export class Instance {
  readonly now: () => number;
  readonly accounts: Accounts;
  readonly sources = new Map<string, Source>();
  readonly submissions = new Map<string, Submission>();
  /** By uuid as its sender spelled it. */
  readonly replies = new Map<string, Reply>();
  /** API v2's event ids, by account and id, with the time until which each is remembered. */
  readonly eventIds = new Map<string, number>();
  readonly #uuid: () => string;

  constructor({ now = Date.now, random = systemRandom, checkCode = checkTotp }: Partial<World> = {}) {
    this.now = now;
    this.accounts = new Accounts({ now, random, checkCode });
    this.#uuid = () => randomUuid(random);
  }

  addSource(given: { designation: string; key?: SourceKey | null; uuid?: string }): Source {
    const source: Source = {
      uuid: given.uuid ?? this.#uuid(),
      designation: given.designation,
      key: given.key ?? null,
      starred: false,
      counter: 0,
      lastUpdated: null,
      markedDeleted: false,
      strayFile: false,
      items: new Set(),
    };
    this.sources.set(source.uuid, source);
    return source;
  }

  listedSources(): Source[] {
    return [...this.sources.values()].filter((source) => source.lastUpdated !== null && !source.markedDeleted);
  }

  submit(source: Source, kind: Submission['kind'], content: Ciphertext, uuid = this.#uuid()): Submission {
    const submission: Submission = { ...this.#next(source, kind, content), kind, uuid };
    source.lastUpdated = submission.storedAt;
    source.items.add(submission);
    this.submissions.set(uuid, submission);
    return submission;
  }

  /** A reply through the API. Null if any reply, to any source, has that uuid now. */
  reply(source: Source, author: Account, content: Ciphertext, uuid = this.#uuid()): Reply | null {
    if (this.replies.has(uuid)) {
      source.strayFile = true;
      return null;
    }
    const reply: Reply = {
      ...this.#next(source, 'reply', content),
      kind: 'reply',
      uuid,
      author,
      deletedBySource: false,
    };
    reply.seenBy.add(author);
    source.items.add(reply);
    this.replies.set(uuid, reply);
    return reply;
  }

  /** A reply through the web interface. Null if a stray file is in its way. */
  webReply(source: Source, author: Account, content: Ciphertext, uuid?: string): Reply | null {
    return source.strayFile ? null : this.reply(source, author, content, uuid);
  }

  setStar(source: Source, starred: boolean): void {
    source.starred = starred;
  }

  markSeen(account: Account, items: Iterable<Item>): void {
    for (const item of items) item.seenBy.add(account);
  }

  /** The reply stays listed and can still be downloaded. */
  deleteReplyAsSource(reply: Reply): void {
    reply.deletedBySource = true;
  }

  deleteItem(item: Item): void {
    if (item.source.items.delete(item)) (item.kind === 'reply' ? this.replies : this.submissions).delete(item.uuid);
  }

  deleteConversation(source: Source): void {
    for (const item of source.items) this.deleteItem(item);
    source.strayFile = false;
  }

  deleteSource(source: Source): void {
    this.deleteConversation(source);
    this.sources.delete(source.uuid);
  }

  /** The web interface's deletion: the source leaves its listing at once, and its items stay until `purge`. */
  markDeleted(source: Source): void {
    source.markedDeleted = true;
  }

  purge(): void {
    for (const source of this.sources.values()) if (source.markedDeleted) this.deleteSource(source);
  }

  /** Returns the placeholder that inherits the account's replies and seen marks. */
  deleteAccount(account: Account): Account {
    const heir = this.accounts.named(PLACEHOLDER) ?? this.accounts.add({ username: PLACEHOLDER });
    for (const item of [...this.submissions.values(), ...this.replies.values()]) {
      if (item.seenBy.delete(account)) item.seenBy.add(heir);
      if (item.kind === 'reply' && item.author === account) item.author = heir;
    }
    this.accounts.all.delete(account.uuid);
    return heir;
  }

  #next(source: Source, kind: Item['kind'], content: Ciphertext): Omit<Stored, 'uuid'> {
    const counter = ++source.counter;
    source.strayFile = false;
    const slug = source.designation.replaceAll(' ', '_').replace(/[^a-z0-9_-]/g, '');
    const filename = `${counter}-${slug}-${ENDINGS[kind]}`;
    return { source, counter, filename, content, seenBy: new Set(), storedAt: this.now() };
  }
}
