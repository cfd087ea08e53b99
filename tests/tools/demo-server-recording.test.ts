// Plays the recorded session against the demo server, with the same accounts, uuids, ciphertext and clock.
import { expect, test } from 'vitest';
import { answer } from '../../tools/demo-server/api/answer.ts';
import { partsOf } from '../../tools/demo-server/api/exchange.ts';
import { Instance } from '../../tools/demo-server/model/instance.ts';
import { bodyOf, exchanges, expected, step } from '../support/recording.ts';

const HEADERS = ['content-type', 'content-range', 'content-disposition', 'accept-ranges', 'etag', 'cache-control'];
const DATE = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/;

const sent = (name) => JSON.parse(step(name).request.body);
const got = (name) => JSON.parse(step(name).response.body);
const timeOf = ({ response }) => Date.parse(response.headers.date);
const sourceAt = (checkpoint, label) =>
  expected.checkpoints.find(({ name }) => name === checkpoint).sources.find((source) => source.label === label);
const withoutBoundary = (text) => text?.replace(/(?<=--|boundary=)[0-9a-f]{16}/g, '');

/** Values must be equal too, but for wording, tokens, times and the order of lists. */
function comparable(text) {
  return JSON.parse(text, (key, value) => {
    if (key === 'message' || key === 'token') return typeof value;
    if (Array.isArray(value)) return value.toSorted((a, b) => (a.uuid ?? a).localeCompare(b.uuid ?? b));
    return DATE.test(value) ? 'a date' : value;
  });
}

/** What happened outside the API, by the step that it came before. */
function offstage(instance, clock, tokens) {
  const source = (label) => instance.sources.get(sourceAt('submitted', label).uuid);
  const account = (name) => instance.accounts.named(name);
  const keyOf = ({ key }) => key.public && { armored: key.public, fingerprint: key.fingerprint };
  const content = (item) => bodyOf(step(item.download_step));
  const submit = (to, item) => instance.submit(source(to), item.kind, content(item), item.uuid);
  const item = (from, label) => sourceAt('final', from).conversation.find((each) => each.label === label);
  const cutToken = (ms) => {
    instance.accounts.tokens.get(tokens.get(step('token-near-expiry').request.headers.authorization)).expires =
      clock.now + ms;
  };
  return {
    'submitted-users'() {
      for (const each of [...got('submitted-sources').sources, got('source-silent')]) {
        instance.addSource({ uuid: each.uuid, designation: each.journalist_designation, key: keyOf(each) });
      }
      for (const { label, conversation } of expected.checkpoints[1].sources) {
        for (const each of conversation) submit(label, each);
      }
    },
    'reply-duplicate-uuid-other-source'() {
      expect(instance.webReply(source('messages'), account('nbly'), Buffer.of())).toBeNull();
    },
    'reply-by-later-deleted'() {
      const web = item('messages', 'web');
      instance.webReply(source('messages'), account('nbly'), content(web), web.uuid);
      submit('messages', item('messages', 'after-replies'));
    },
    'marked-deleted-users': () => instance.markDeleted(source('web-deleted')),
    'final-users'() {
      instance.purge();
      submit('apostrophe', item('apostrophe', 'after-conversation-deleted'));
      instance.deleteReplyAsSource(instance.replies.get(item('messages', 'api-armored').uuid));
      instance.accounts.add(got('final-users').users.find(({ username }) => username === 'deleted'));
      instance.deleteAccount(account('nightdesk'));
      source('keyless').key = keyOf(got('final-sources').sources.find(({ uuid }) => uuid === source('keyless').uuid));
    },
    'token-near-expiry': () => cutToken(600_000),
    'expired-token': () => cutToken(0),
  };
}

test("every recorded request gets the production server's status, JSON, headers and bytes", () => {
  const clock = { now: 0 };
  let chosenUuid = null;
  const instance = new Instance({
    now: () => clock.now,
    random: (size) =>
      chosenUuid
        ? Buffer.from(chosenUuid.replaceAll('-', ''), 'hex')
        : Buffer.from(crypto.getRandomValues(new Uint8Array(size))),
    checkCode: (_account, code) => code !== sent('token-wrong-code').one_time_code,
  });
  for (const [signIn, user] of [
    ['token-ok', 'user'],
    ['token-ok-non-ascii', 'user-non-ascii'],
    ['token-ok-no-names', 'user-no-names'],
  ]) {
    const { uuid, username, first_name: firstName, last_name: lastName, is_admin: isAdmin } = got(user);
    instance.accounts.add({ uuid, username, firstName, lastName, isAdmin, passphrase: sent(signIn).passphrase });
  }
  const tokens = new Map();
  const before = offstage(instance, clock, tokens);
  const recorded = exchanges.filter(({ server }) => server === 'production');
  expect(Object.keys(before)).toEqual(recorded.filter((each) => each.before?.length).map((each) => each.step));

  for (const exchange of recorded) {
    const { step: name, request, response } = exchange;
    clock.now = timeOf(exchange);
    before[name]?.();
    chosenUuid = name === 'reply-server-uuid' ? got(name).uuid : null;
    const token = tokens.get(request.headers.authorization);
    const headers = { ...request.headers, ...(token && { authorization: `Token ${token}` }) };
    const actual = answer(instance, { ...request, headers, body: request.body ?? undefined });
    const body = Buffer.concat(partsOf(actual.body).map((part) => Buffer.from(part)));

    expect(actual.status, name).toBe(response.status);
    for (const header of HEADERS.filter((each) => each !== 'cache-control' || each in response.headers)) {
      expect(withoutBoundary(actual.headers[header]), `${name} ${header}`).toBe(
        withoutBoundary(response.headers[header]),
      );
    }
    expect('last-modified' in actual.headers, name).toBe('last-modified' in response.headers);
    if (response.headers['content-type'] === 'application/json') {
      expect(comparable(body), name).toEqual(comparable(response.body));
      expect(Object.keys(JSON.parse(body)), name).toEqual(Object.keys(got(name)));
      if (got(name).token) tokens.set(`Token ${got(name).token}`, JSON.parse(body).token);
    } else if (response.status < 400) {
      expect(actual.headers['content-length'], name).toBe(response.headers['content-length']);
      expect(withoutBoundary(body.toString('latin1')), name).toBe(withoutBoundary(bodyOf(exchange).toString('latin1')));
    }
  }
});
