// Journalist API v1. Statuses and shapes are the real server's, oddities included. The wording of messages is not.
import { limits } from '../../../engine/limits.ts';
import type { Item, Source } from '../model/instance.ts';
import { download } from './download.ts';
import { type ApiResponse, failure, found, json, jsonBody, Refusal } from './exchange.ts';
import { type Call, openRoute, type Route, route, type SignedInCall } from './route.ts';
import { currentUserRecord, dateOf, itemRecord, sourceRecord, userRecord, V1 } from './v1-records.ts';

const SOURCE = `${V1}/sources/*`;
const SEEN_LISTS = { files: 'file', messages: 'message', replies: 'reply' } as const;

const done = (message: string, status = 200): ApiResponse => json(status, { message });
const crash = (): ApiResponse => failure(500, 'The server failed on this request.');

const sourceOf = ({ instance, params: [uuid = ''] }: Call): Source => found(instance.sources.get(uuid));

export function signIn({ instance, request }: Call): ApiResponse {
  const body = jsonBody(request);
  const missing = ['username', 'passphrase', 'one_time_code'].find((field) => (body[field] ?? null) === null);
  if (missing) return failure(400, `${missing} is missing`);
  const { username, passphrase, one_time_code: code } = body;
  if (typeof username !== 'string' || typeof passphrase !== 'string' || typeof code !== 'string') return crash();
  if ([...passphrase].length > limits.passphraseChars) return crash();
  const token = instance.accounts.signIn(username, passphrase, code);
  if (!token) return failure(403, 'Token authentication failed.');
  return json(200, {
    expiration: dateOf(token.expires),
    journalist_first_name: token.account.firstName,
    journalist_last_name: token.account.lastName,
    journalist_uuid: token.account.uuid,
    token: token.value,
  });
}

const isUuid = (value: unknown): value is string =>
  typeof value === 'string' && /^[0-9a-f]{32}$/i.test(value.replace(/^urn:uuid:|[{}-]/g, ''));

function postReply(call: SignedInCall): ApiResponse {
  const source = sourceOf(call);
  const { reply: text, uuid = null } = jsonBody(call.request);
  if (!text) return failure(400, 'reply is missing or empty');
  if (typeof text !== 'string') return crash();
  if (!text.split('\n', 1)[0]?.includes('-----BEGIN PGP MESSAGE-----')) return done('The reply is not encrypted.', 400);
  if (uuid !== null && !isUuid(uuid)) {
    source.strayFile = true;
    return failure(400, 'uuid cannot be parsed');
  }
  const reply = call.instance.reply(source, call.token.account, Buffer.from(text), uuid ?? undefined);
  if (!reply) return failure(409, 'A reply has this uuid already.');
  return json(201, { filename: reply.filename, message: 'Stored.', uuid: reply.uuid });
}

/** All or nothing. */
function markSeen({ instance, request, token }: SignedInCall): ApiResponse {
  const body = jsonBody(request);
  const items: Item[] = [];
  for (const [list, kind] of Object.entries(SEEN_LISTS)) {
    const { [list]: uuids = [] } = body;
    if (!Array.isArray(uuids)) return crash();
    for (const uuid of uuids) {
      const item = (kind === 'reply' ? instance.replies : instance.submissions).get(uuid);
      if (item?.kind !== kind) return failure(404, `${kind} not found: ${uuid}`);
      items.push(item);
    }
  }
  if (items.length === 0) return failure(400, 'Every list is empty.');
  instance.markSeen(token.account, items);
  return done('Marked seen.');
}

function setStar(call: Call, starred: boolean): ApiResponse {
  const source = sourceOf(call);
  if (source.markedDeleted) throw Refusal.notFound();
  call.instance.setStar(source, starred);
  return starred ? done('Starred.', 201) : done('Unstarred.');
}

function itemRoutes(list: 'submissions' | 'replies'): Route[] {
  const listing = (items: Iterable<Item>): ApiResponse => json(200, { [list]: [...items].map(itemRecord) });
  // The source in the path must exist, but need not own the item.
  const itemOf = (call: Call): Item => {
    sourceOf(call);
    return found(call.instance[list].get(call.params[1] ?? ''));
  };
  return [
    route('GET', `${V1}/${list}`, ({ instance }) => listing(instance[list].values())),
    route('GET', `${SOURCE}/${list}`, (call) =>
      listing([...sourceOf(call).items].filter(({ kind }) => (kind === 'reply') === (list === 'replies'))),
    ),
    route('GET', `${SOURCE}/${list}/*`, (call) => json(200, itemRecord(itemOf(call)))),
    route('GET', `${SOURCE}/${list}/*/download`, (call) => download(itemOf(call), call.request, call.instance.now())),
    route('DELETE', `${SOURCE}/${list}/*`, (call) => {
      call.instance.deleteItem(itemOf(call));
      return done('Deleted.');
    }),
  ];
}

export const v1Routes: readonly Route[] = [
  openRoute('GET', `${V1}/`, () =>
    json(200, {
      all_users_url: `${V1}/users`,
      auth_token_url: `${V1}/token`,
      current_user_url: `${V1}/user`,
      replies_url: `${V1}/replies`,
      seen_url: `${V1}/seen`,
      sources_url: `${V1}/sources`,
      submissions_url: `${V1}/submissions`,
    }),
  ),
  openRoute('POST', `${V1}/token`, signIn),
  route('POST', `${V1}/logout`, ({ instance, token }) => {
    instance.accounts.tokens.delete(token.value);
    return done('Signed out.');
  }),
  route('GET', `${V1}/user`, ({ token }) => json(200, currentUserRecord(token.account))),
  route('GET', `${V1}/users`, ({ instance }) =>
    json(200, { users: [...instance.accounts.all.values()].map(userRecord) }),
  ),
  route('GET', `${V1}/sources`, ({ instance }) =>
    json(200, { sources: instance.listedSources().map((source) => sourceRecord(source, instance.now())) }),
  ),
  route('GET', SOURCE, (call) => json(200, sourceRecord(sourceOf(call), call.instance.now()))),
  route('DELETE', SOURCE, (call) => {
    call.instance.deleteSource(sourceOf(call));
    return done('Deleted.');
  }),
  route('DELETE', `${SOURCE}/conversation`, (call) => {
    call.instance.deleteConversation(sourceOf(call));
    return done('Deleted.');
  }),
  route('POST', `${SOURCE}/add_star`, (call) => setStar(call, true)),
  route('DELETE', `${SOURCE}/remove_star`, (call) => setStar(call, false)),
  route('POST', `${SOURCE}/flag`, () => done('Flagging has no effect.')),
  route('POST', `${SOURCE}/replies`, postReply),
  route('POST', `${V1}/seen`, markSeen),
  ...itemRoutes('submissions'),
  ...itemRoutes('replies'),
];
