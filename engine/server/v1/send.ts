// One action over API v1.
import * as z from 'zod';
import { toError } from '../../errors.ts';
import type { Request } from '../../transport/transport.ts';
import type { ListedItem, Outcome, Outgoing, Target } from '../api.ts';
import { change, sourceGone, sourceWrote, uuidTaken } from '../attempt.ts';
import { badAnswer, type Http, jsonOf } from '../http.ts';
import { itemPath, sourcePath, V1 } from '../paths.ts';
import { fetchCollection } from './listing.ts';
import { ensureNeverStored } from './lost-reply.ts';
import { type Collection, fileCounter, replies, reply, submissions } from './records.ts';

type Of<Kind extends Outgoing['kind']> = Outgoing & { readonly kind: Kind };

const storedAnswer = z.object({ filename: fileCounter });
const GONE = Symbol('404');
const TAKEN = Symbol('409');

class Attempt {
  readonly outcome: Outcome = { doubt: false, deleted: [] };
  readonly #http: Http;
  readonly #source: string;
  readonly #signal: AbortSignal;

  constructor(http: Http, source: string, signal: AbortSignal) {
    this.#http = http;
    this.#source = source;
    this.#signal = signal;
  }

  async reply({ id, armored, askFirst, accountedFor }: Of<'reply'>): Promise<void> {
    // A repeated POST strands a file on the server, so ask whether the first one arrived.
    if (askFirst && (await this.#findReply(id))) return;
    if (accountedFor) await ensureNeverStored(this.#http, this.#source, accountedFor, this.#signal);
    const answer = await this.#change('POST', `${sourcePath(this.#source)}/replies`, { uuid: id, reply: armored });
    if (answer === GONE) throw sourceGone();
    const stored = storedAnswer.safeParse(answer);
    if (stored.success) {
      this.outcome.counter = stored.data.filename;
      return;
    }
    // A 409 says only that the uuid exists somewhere.
    this.outcome.doubt = true;
    if (!(await this.#findReply(id)))
      throw answer === TAKEN ? uuidTaken() : badAnswer('no word of where it stored the reply');
  }

  async star({ starred }: Of<'star'>): Promise<void> {
    const path = `${sourcePath(this.#source)}/${starred ? 'add_star' : 'remove_star'}`;
    if ((await this.#change(starred ? 'POST' : 'DELETE', path)) === GONE) throw sourceGone();
  }

  async seen({ items }: Of<'seen'>): Promise<void> {
    // One deleted item fails the whole request. Each pass drops at least one, so this ends.
    for (let left = items; left.length > 0; ) {
      const of = (kind: Target['kind']): string[] => left.filter((item) => item.kind === kind).map(({ uuid }) => uuid);
      const json = { files: of('file'), messages: of('message'), replies: of('reply') };
      if ((await this.#change('POST', `${V1}/seen`, json)) !== GONE) return;
      const listed = new Set([...(await this.#uuids(submissions)), ...(await this.#uuids(replies))]);
      const remaining = left.filter(({ uuid }) => listed.has(uuid));
      if (remaining.length === left.length) throw badAnswer('HTTP 404 for items that it lists', 404);
      left = remaining;
    }
  }

  /** Item by item: deleting the conversation would also take whatever has arrived since. */
  async deleteItems({ items, tries }: Of<'delete-items'>): Promise<void> {
    // Each try starts further on, so an item that always fails cannot shield those behind it.
    const first = tries % Math.max(1, items.length);
    for (const item of [...items.slice(first), ...items.slice(0, first)]) {
      await this.#change('DELETE', itemPath(this.#source, item));
      this.outcome.deleted.push(item.uuid);
    }
  }

  async deleteSource({ had }: Of<'delete-source'>): Promise<void> {
    if ((await this.#uuids(submissions)).some((uuid) => uuid === null || !had(uuid))) throw sourceWrote();
    await this.#change('DELETE', sourcePath(this.#source));
  }

  async #findReply(uuid: string): Promise<boolean> {
    const answer = await this.#http.send('GET', itemPath(this.#source, { uuid, kind: 'reply' }), {
      signal: this.#signal,
    });
    if (answer.status === 404) return false;
    const found = reply.safeParse(jsonOf(answer)).data;
    if (!found) throw badAnswer('a malformed reply record', answer.status);
    // The server finds an item under any source's path.
    if (found.source !== this.#source) throw uuidTaken();
    this.outcome.counter = found.counter;
    return true;
  }

  /** What the source has now, malformed records included. A source that is gone has nothing. */
  async #uuids(collection: Collection<ListedItem>): Promise<(string | null)[]> {
    try {
      const { records, rejected } = await fetchCollection(
        this.#http,
        sourcePath(this.#source),
        collection,
        this.#signal,
      );
      return [...records.map(({ item }) => item), ...rejected.map(({ record }) => record)];
    } catch (error) {
      if (toError(error).code === 'not-found') return [];
      throw error;
    }
  }

  #change(method: Request['method'], path: string, json?: unknown): Promise<unknown> {
    return change(this.outcome, async () => {
      const answer = await this.#http.send(method, path, { json, signal: this.#signal });
      if (answer.status === 409 && path.endsWith('/replies')) return TAKEN;
      if (answer.status !== 404) return jsonOf(answer);
      // A 404 erases things here, so it must be the API's own, in JSON, and not some other web server's page.
      jsonOf({ ...answer, status: 200 });
      return GONE;
    });
  }
}

export async function sendAction(http: Http, action: Outgoing, signal: AbortSignal): Promise<Outcome> {
  const attempt = new Attempt(http, action.source, signal);
  try {
    switch (action.kind) {
      case 'reply':
        await attempt.reply(action);
        break;
      case 'star':
        await attempt.star(action);
        break;
      case 'seen':
        await attempt.seen(action);
        break;
      case 'delete-items':
        await attempt.deleteItems(action);
        break;
      case 'delete-source':
        await attempt.deleteSource(action);
        break;
    }
  } catch (error) {
    attempt.outcome.error = toError(error);
  }
  return attempt.outcome;
}
