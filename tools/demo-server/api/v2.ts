// Journalist API v2 at minor version 4, on top of v1, which keeps the sign-in and the downloads.
import * as z from 'zod';
import { versionOf } from '../../../engine/server/v2/version.ts';
import { type ApiResponse, failure, json, jsonBody } from './exchange.ts';
import { type Call, openRoute, type Route, route, type SignedInCall } from './route.ts';
import { signIn, v1Routes } from './v1.ts';
import { userRecord, V1 } from './v1-records.ts';
import { eventSchema, runEvent } from './v2-events.ts';
import { indexOf, itemNamed, itemRecord, sourceRecord } from './v2-records.ts';

const V2 = '/api/v2';
const MAX_EVENTS = 50;
const MAX_PREFIXES = 64;
const UUID_CHARS = 36;

const uuids = z.array(z.string()).default([]);
const batch = z.strictObject({
  sources: uuids,
  items: uuids,
  journalists: uuids,
  events: z.array(z.unknown()).default([]),
});

function signInWithHints(call: Call): ApiResponse {
  const response = signIn(call);
  if (response.status !== 200 || /^securedrop=[0-3]$/.test(call.request.headers.prefer ?? '')) return response;
  const index = indexOf(call.instance);
  const count = (table: string): number => Object.keys(index[table] ?? {}).length;
  const hints = { items: count('items'), sources: count('sources'), version: versionOf(index) };
  return json(200, { ...JSON.parse(response.body as string), hints });
}

function index({ instance, request, params: [list] }: Call): ApiResponse {
  const prefixes = list?.split(',') ?? [''];
  if (prefixes.length > MAX_PREFIXES || prefixes.some(({ length }) => length >= UUID_CHARS)) {
    return failure(422, 'Too many prefixes, or one is too long.');
  }
  const body = indexOf(instance, prefixes);
  const version = versionOf(body);
  const unchanged = request.headers['if-none-match']?.replaceAll('"', '') === version;
  const response: ApiResponse = unchanged ? { status: 304, headers: {}, body: '' } : json(200, body);
  return { ...response, headers: { ...response.headers, etag: `"${version}"` } };
}

function data({ instance, request, token }: SignedInCall): ApiResponse {
  const asked = batch.safeParse(jsonBody(request)).data;
  if (!asked) return failure(422, 'The body has an unknown key or a bad list.');
  if (asked.events.length > MAX_EVENTS) return failure(429, 'Too many events.');
  const events = z.array(eventSchema).safeParse(asked.events).data;
  if (!events) return failure(400, 'An event is malformed.');

  const answer: Record<'events' | 'items' | 'journalists' | 'sources', Record<string, unknown>> = {
    events: {},
    items: {},
    journalists: {},
    sources: {},
  };
  for (const event of events.sort((a, b) => Number(BigInt(a.id) - BigInt(b.id)))) {
    const [status, source, items = []] = runEvent(instance, token.account, event);
    answer.events[event.id] = [status, status < 400 ? null : 'The event was not applied.'];
    // Null stands unless the reads below find the record still there.
    if (source) answer.sources[source.uuid] = null;
    for (const { uuid } of items) answer.items[uuid] = null;
  }
  const read = <Thing>(
    table: keyof typeof asked,
    find: (uuid: string) => Thing | undefined,
    record: (thing: Thing) => unknown,
  ): void => {
    for (const uuid of [...Object.keys(answer[table]), ...(asked[table] as string[])]) {
      const thing = find(uuid);
      if (thing) answer[table][uuid] = record(thing);
    }
  };
  read('sources', (uuid) => instance.sources.get(uuid), sourceRecord);
  read('items', (uuid) => itemNamed(instance, uuid), itemRecord);
  read('journalists', (uuid) => instance.accounts.all.get(uuid), userRecord);
  return json(200, answer);
}

/** The routes of a server whose newest API is this one. */
export const routesFor: Readonly<Record<'v1' | 'v2', readonly Route[]>> = {
  v1: v1Routes,
  v2: [
    openRoute('POST', `${V1}/token`, signInWithHints),
    route('GET', `${V2}/index`, index),
    route('GET', `${V2}/index/*`, index),
    route('POST', `${V2}/data`, data),
    ...v1Routes,
  ],
};
