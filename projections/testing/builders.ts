// The commonest events, with every field that a test does not care about filled in.
import type { Event, EventType, FieldsOf } from '../../events/index.ts';

type Some<Type extends EventType> = Partial<FieldsOf<Type>>;

export const signedIn = (journalist: string): Event => ({ type: 'SignedIn', journalist, api: 'v2' });

export const journalistListed = (journalist: string, fields: Some<'JournalistListed'> = {}): Event => ({
  type: 'JournalistListed',
  journalist,
  username: journalist,
  firstName: null,
  lastName: null,
  placeholder: false,
  digest: null,
  ...fields,
});

export const sourceListed = (source: string, fields: Some<'SourceListed'> = {}): Event => ({
  type: 'SourceListed',
  source,
  designation: `source ${source}`,
  starred: false,
  lastUpdated: 0,
  issued: null,
  digest: null,
  askedAt: 0,
  ...fields,
});

export const itemListed = (source: string, item: string, fields: Some<'ItemListed'> = {}): Event => ({
  type: 'ItemListed',
  source,
  item,
  kind: 'message',
  counter: 1,
  size: 600,
  read: false,
  seenBy: [],
  author: null,
  deletedBySource: false,
  digest: null,
  askedAt: 0,
  ...fields,
});

export const textDecrypted = (source: string, item: string, text: string): Event => ({
  type: 'TextDecrypted',
  source,
  item,
  text,
  textAsReceived: null,
  innerLayers: 0,
  innerFault: null,
});

/** A message that is listed and decrypted. */
export const message = (source: string, item: string, text: string, fields: Some<'ItemListed'> = {}): Event[] => [
  itemListed(source, item, fields),
  textDecrypted(source, item, text),
];

/** A reply that the server lists. */
export const reply = (source: string, item: string, text: string, fields: Some<'ItemListed'> = {}): Event[] =>
  message(source, item, text, { kind: 'reply', read: true, ...fields });

/** A reply written here and not yet sent. */
export const draft = (source: string, item: string, text: string, fields: Some<'ReplyQueued'> = {}): Event => ({
  type: 'ReplyQueued',
  source,
  item,
  owner: 'journalist',
  text,
  anchor: 1,
  issued: 1,
  ...fields,
});

export const sourceErased = (source: string): Event => ({
  type: 'SourceErased',
  source,
  cause: 'deleted-elsewhere',
  unsentReplies: 0,
});

export const itemErased = (source: string, item: string, counter: number | null = null): Event => ({
  type: 'ItemErased',
  source,
  item,
  counter,
  cause: 'deleted-elsewhere',
});
