// A batch of actions over API v2. Each has its own outcome: one that fails never takes another with it.
import { TipdeskError, toError } from '../../errors.ts';
import { limits } from '../../limits.ts';
import type { Outcome, Outgoing } from '../api.ts';
import { leavesDoubt, sourceWrote } from '../attempt.ts';
import type { Http } from '../http.ts';
import { ensureNeverStored } from '../v1/lost-reply.ts';
import { sendAction } from '../v1/send.ts';
import { eventJson, eventsOf, findReply, interpret, readsFor, type ServerEvent, type Try } from './events.ts';
import type { IndexReader } from './index-reader.ts';
import { type Data, dataOf, isRejection, postData, recordIn } from './records.ts';

/** For the whole request, and no event has run: one of them is not understood, or they are too many. */
const BATCH_REFUSED = [400, 413, 422, 429];

export class Batch {
  readonly #http: Http;
  readonly #index: IndexReader;
  readonly #signal: AbortSignal;
  /** Actions that this server's events cannot express. */
  readonly #forV1 = new Set<Try>();

  constructor(http: Http, index: IndexReader, signal: AbortSignal) {
    this.#http = http;
    this.#index = index;
    this.#signal = signal;
  }

  async send(actions: readonly Outgoing[]): Promise<Outcome[]> {
    const tries = actions.map((action): Try => ({ action, outcome: { doubt: false, deleted: [] }, version: null }));
    for (const each of tries) if (each.action.kind === 'seen' && each.action.upTo === null) this.#forV1.add(each);
    await this.#askAfterReplies(tries.filter(({ action }) => action.kind === 'reply' && action.askFirst));

    let events = tries.flatMap(eventsOf);
    for (let pass = 0; pass < limits.eventPasses && events.length > 0; pass++) {
      await this.#checkDeletions(
        this.#live(events).flatMap(({ of }) => (of.action.kind === 'delete-source' ? [of] : [])),
      );
      const again: ServerEvent[] = [];
      for (const chunk of chunksOf(events)) again.push(...(await this.#post(chunk)));
      events = again;
    }
    for (const { of } of this.#live(events)) {
      of.outcome.error = new TipdeskError(
        'server-error',
        'The server did not settle this action. It will be tried again.',
      );
    }
    for (const each of this.#forV1) {
      const { deleted, doubt, ...rest } = await sendAction(this.#http, each.action, this.#signal);
      Object.assign(each.outcome, rest, { doubt: doubt || each.outcome.doubt });
      each.outcome.deleted = [...new Set([...each.outcome.deleted, ...deleted])];
    }
    return tries.map(({ outcome }) => outcome);
  }

  #live(events: readonly ServerEvent[]): ServerEvent[] {
    return events.filter(({ of }) => !of.outcome.error && of.outcome.counter === undefined && !this.#forV1.has(of));
  }

  /** Runs a step for some actions, and fails those if it throws. */
  async #step(tries: readonly Try[], work: () => unknown): Promise<void> {
    try {
      if (tries.length > 0) await work();
    } catch (error) {
      for (const { outcome } of tries) outcome.error ??= toError(error);
    }
  }

  async #readItems(items: readonly string[]): Promise<Data> {
    return items.length > 0 ? dataOf(await postData(this.#http, { items }, this.#signal)) : {};
  }

  #askAfterReplies(tries: readonly Try[]): Promise<void> {
    return this.#step(tries, async () => {
      const data = await this.#readItems(tries.map(({ action }) => action.id));
      for (const each of tries) {
        const { action } = each;
        await this.#step([each], async () => {
          if (findReply(each, data) || action.kind !== 'reply' || !action.accountedFor) return;
          await ensureNeverStored(this.#http, action.source, action.accountedFor, this.#signal);
        });
      }
    });
  }

  /** One snapshot gives a source's items and its version, so a submission after this check makes the deletion conflict. */
  #checkDeletions(tries: readonly Try[]): Promise<void> {
    return this.#step(tries, async () => {
      const index = await this.#index.readFor(
        tries.map(({ action }) => action.source),
        this.#signal,
      );
      const unknown = Object.keys(index.items).filter(
        (item) => !tries.some(({ action }) => action.kind === 'delete-source' && action.had(item)),
      );
      const data = await this.#readItems(unknown);
      const news = unknown.flatMap((item) => recordIn(data, 'items', item) ?? []);
      for (const each of tries) {
        const { source } = each.action;
        each.version = index.sources[source] ?? null;
        const wrote = news.some((item) => isRejection(item) || (item.source === source && item.kind !== 'reply'));
        if (wrote) each.outcome.error = sourceWrote();
      }
    });
  }

  /** Resolves to the events that must be sent again. */
  async #post(candidates: readonly ServerEvent[]): Promise<ServerEvent[]> {
    const events = this.#live(candidates);
    if (events.length === 0) return [];
    let data: Data;
    try {
      const answer = await postData(this.#http, { events: events.map(eventJson), ...readsFor(events) }, this.#signal);
      if (BATCH_REFUSED.includes(answer.status) && (events.length > 1 || answer.status !== 429))
        return await this.#isolate(events);
      data = dataOf(answer);
    } catch (thrown) {
      const error = toError(thrown);
      for (const { of } of events) Object.assign(of.outcome, { error, doubt: of.outcome.doubt || leavesDoubt(error) });
      return [];
    }
    const again: ServerEvent[] = [];
    for (const event of events) {
      await this.#step([event.of], () => {
        if (interpret(event, data) === 'again') again.push(event);
        else if (event.item !== null) event.of.outcome.deleted.push(event.item);
      });
    }
    return again;
  }

  /** Halves a refused batch until the event at fault stands alone. An early v2 server lacks some events; v1 has them all. */
  async #isolate(events: readonly ServerEvent[]): Promise<ServerEvent[]> {
    if (events.length === 1) {
      this.#forV1.add((events[0] as ServerEvent).of);
      return [];
    }
    const half = events.length >> 1;
    return [...(await this.#post(events.slice(0, half))), ...(await this.#post(events.slice(half)))];
  }
}

/** Bounded in number and in size, so that a batch of long replies still fits through the Qubes proxy. */
function* chunksOf(events: readonly ServerEvent[]): Iterable<ServerEvent[]> {
  let [chunk, bytes]: [ServerEvent[], number] = [[], 0];
  for (const event of events) {
    if (chunk.length === limits.eventsPerRequest || bytes > limits.eventBytesPerRequest) {
      yield chunk;
      [chunk, bytes] = [[], 0];
    }
    chunk.push(event);
    if (event.of.action.kind === 'reply') bytes += event.of.action.armored.length;
  }
  yield chunk;
}
