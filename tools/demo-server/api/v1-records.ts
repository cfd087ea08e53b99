// The model in API v1's JSON. Keys are in sorted order, as the real server sends them.
import type { Account } from '../model/accounts.ts';
import { sizeOf } from '../model/ciphertext.ts';
import type { Item, Source } from '../model/instance.ts';

export type JsonRecord = Record<string, unknown>;

export const V1 = '/api/v1';

/** Six fractional digits. */
export const dateOf = (time: number): string => new Date(time).toISOString().replace('Z', '000Z');

const urlOf = (source: Source): string => `${V1}/sources/${source.uuid}`;

export const userRecord = (account: Account): JsonRecord => ({
  first_name: account.firstName,
  last_name: account.lastName,
  username: account.username,
  uuid: account.uuid,
});

export const currentUserRecord = (account: Account): JsonRecord => ({
  first_name: account.firstName,
  is_admin: account.isAdmin,
  last_login: account.lastLogin === null ? null : dateOf(account.lastLogin),
  ...userRecord(account),
});

export function sourceRecord(source: Source, now: number): JsonRecord {
  const url = urlOf(source);
  const count = (kind: Item['kind']): number => [...source.items].filter((item) => item.kind === kind).length;
  return {
    add_star_url: `${url}/add_star`,
    interaction_count: source.counter,
    is_flagged: false,
    is_starred: source.starred,
    journalist_designation: source.designation,
    key: { fingerprint: source.key?.fingerprint ?? null, public: source.key?.armored ?? null, type: 'PGP' },
    last_updated: dateOf(source.lastUpdated ?? now),
    number_of_documents: count('file'),
    number_of_messages: count('message'),
    remove_star_url: `${url}/remove_star`,
    replies_url: `${url}/replies`,
    submissions_url: `${url}/submissions`,
    url,
    uuid: source.uuid,
  };
}

export function itemRecord(item: Item): JsonRecord {
  const sourceUrl = urlOf(item.source);
  const shared = {
    seen_by: [...item.seenBy].map(({ uuid }) => uuid),
    size: sizeOf(item.content),
    source_url: sourceUrl,
  };
  if (item.kind === 'reply') {
    return {
      filename: item.filename,
      is_deleted_by_source: item.deletedBySource,
      journalist_first_name: item.author.firstName ?? '',
      journalist_last_name: item.author.lastName ?? '',
      journalist_username: item.author.username,
      journalist_uuid: item.author.uuid,
      reply_url: `${sourceUrl}/replies/${item.uuid}`,
      ...shared,
      uuid: item.uuid,
    };
  }
  const url = `${sourceUrl}/submissions/${item.uuid}`;
  return {
    download_url: `${url}/download`,
    filename: item.filename,
    is_file: item.kind === 'file',
    is_message: item.kind === 'message',
    is_read: item.seenBy.size > 0,
    ...shared,
    submission_url: url,
    uuid: item.uuid,
  };
}
