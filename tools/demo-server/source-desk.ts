// The sources' side of the server, with real OpenPGP: codenames, keys, submitting and reading replies.
import { randomInt, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { generateKey, type Key, type PrivateKey } from 'openpgp';
import { type Chunks, decryptText, encryptFile, encryptText, sourceKeyOf, storeFile } from './encrypt.ts';
import type { Instance, Reply, Source } from './model/instance.ts';

/** A source with what only the source knows. */
export interface Visitor {
  readonly codename: string;
  readonly source: Source;
  readonly key: PrivateKey;
}

export interface Tip {
  readonly message?: string;
  /** A `large` file's ciphertext is kept on disk. */
  readonly file?: { readonly name: string; readonly content: Chunks; readonly large?: boolean };
}

/** The date of every real source key, which so says nothing about when its source came. */
export const KEY_DATE = new Date('2013-05-14T00:00:00Z');

const ADJECTIVES = 'amber brisk candid dusky eager frugal gentle hollow idle jaunty lucid mellow nimble oblique'.split(
  ' ',
);
const NOUNS = 'anchor bramble cistern dynamo estuary fresco gable harbour inkwell juniper kiln lantern meadow'.split(
  ' ',
);

const pick = (words: readonly string[]): string => words[randomInt(words.length)] ?? '';
const twoWords = (): string => `${pick(ADJECTIVES)} ${pick(NOUNS)}`;

/** What a real server keeps of an uploaded name: plain ASCII, without a final ".gz". It may be nothing. */
export const keptName = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/[^\0-\x7f]/g, '')
    .replace(/[\s/]+/g, '_')
    .replace(/[^\w.-]/g, '')
    .replace(/^[._]+|[._]+$/g, '')
    .replace(/\.gz$/, '');

export class SourceDesk {
  readonly #visitors = new Map<string, Visitor>();
  readonly #instance: Instance;
  readonly #submissionKey: Key;
  readonly #directory: string;

  constructor(instance: Instance, submissionKey: Key, directory: string) {
    this.#instance = instance;
    this.#submissionKey = submissionKey;
    this.#directory = directory;
  }

  async register(designation = this.#freeDesignation()): Promise<Visitor> {
    const { privateKey: key } = await generateKey({ userIDs: { name: 'Source' }, date: KEY_DATE, format: 'object' });
    const source = this.#instance.addSource({ designation, key: sourceKeyOf(key) });
    const visitor = { codename: [twoWords(), twoWords(), twoWords()].join(' '), source, key };
    this.#visitors.set(visitor.codename, visitor);
    return visitor;
  }

  /** A deleted source cannot come back. */
  find(codename: string): Visitor | undefined {
    const visitor = this.#visitors.get(
      codename
        .toLowerCase()
        .match(/[a-z]+/g)
        ?.join(' ') ?? '',
    );
    return visitor && this.#exists(visitor.source) ? visitor : undefined;
  }

  /** Stores both parts or neither, the message first. */
  async submit({ source }: Visitor, { message, file }: Tip): Promise<void> {
    const text = message && (await encryptText(message, [this.#submissionKey]));
    const stream = file && encryptFile(file.content, keptName(file.name), this.#submissionKey);
    const path = join(this.#directory, `${randomUUID()}.gpg`);
    const document = stream && (await (file.large ? storeFile(stream, path) : buffer(stream)));
    if (!this.#exists(source)) throw new Error('this source has been deleted');
    if (text) this.#instance.submit(source, 'message', text);
    if (document) this.#instance.submit(source, 'file', document);
  }

  /** Newest first. The text is null if the source's key does not open it. */
  replies({ source, key }: Visitor): Promise<{ uuid: string; text: string | null }[]> {
    const kept = [...source.items].filter((item): item is Reply => item.kind === 'reply' && !item.deletedBySource);
    return Promise.all(
      kept.reverse().map(async ({ uuid, content }) => ({
        uuid,
        text: 'path' in content ? null : await decryptText(content, key).catch(() => null),
      })),
    );
  }

  deleteReply({ source }: Visitor, uuid: string): void {
    const reply = this.#instance.replies.get(uuid);
    if (reply?.source === source) this.#instance.deleteReplyAsSource(reply);
  }

  #exists(source: Source): boolean {
    return this.#instance.sources.has(source.uuid) && !source.markedDeleted;
  }

  #freeDesignation(): string {
    const taken = new Set([...this.#instance.sources.values()].map(({ designation }) => designation));
    const free = ADJECTIVES.flatMap((first) => NOUNS.map((second) => `${first} ${second}`)).filter(
      (designation) => !taken.has(designation),
    );
    return free.length > 0 ? pick(free) : twoWords();
  }
}
