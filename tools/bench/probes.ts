// The measurements. Each runs in a fresh process, so that none inherits another's heap or warm code.
import { randomInt } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom, merge, share } from 'rxjs';
import type { Client } from '../../engine/channel/client.ts';
import { connect } from '../../engine/channel/connect.ts';
import { limits } from '../../engine/limits.ts';
import { elapsedMs, peakResidentMb, repeat, residentMb, type Timing, timingOf } from './stopwatch.ts';
import { COMMON_WORD, RARE_WORD, textNumber, USERNAME } from './texts.ts';

const RUNS = 1000;
const PAGE = { offset: 0, limit: 50 };
const PING_MS = 20;

const credentials = () => ({ username: USERNAME, passphrase: USERNAME, code: String(randomInt(1e9)), sync: false });

async function withEngine<Value>(profile: string, work: (client: Client) => Promise<Value>): Promise<Value> {
  const client = await connect({ profile });
  return work(client).finally(() => client.close());
}

/** What an open inbox keeps subscribed. Returns the source list. */
function openInbox(client: Client) {
  const list = client.watch('sources').pipe(share());
  merge(list, client.watch('status'), client.watch('outbox')).subscribe({ error() {} });
  return list;
}

/** Saves a composition every few moments while `work` runs, and resolves to how long those commands took. */
async function typingDuring(client: Client, work: Promise<unknown>): Promise<Timing> {
  let done = false;
  const samples: number[] = [];
  const finished = work.finally(() => {
    done = true;
  });
  for (let source: string | undefined; !done; await sleep(PING_MS)) {
    const command = async (): Promise<void> => {
      if (source) await client.api.compose({ source, text: String(samples.length) });
      else source = ((await client.api.read({ view: 'sources', window: PAGE })).value as { uuid: string }[])[0]?.uuid;
    };
    samples.push(await elapsedMs(command));
  }
  await finished;
  const [typed] = (await client.read('sources')).filter(({ hasComposition }) => hasComposition);
  if (typed) await client.api.compose({ source: typed.uuid, text: '' });
  return timingOf(samples);
}

async function syncAll({ api }: Client, files = false): Promise<void> {
  const { error, failedItems } = await api.sync({ files });
  if (error || failedItems > 0) throw new Error(`The sync failed: ${error?.message ?? `${failedItems} items`}`);
}

export const probes = {
  firstSync: (profile: string) =>
    withEngine(profile, async (client) => {
      openInbox(client);
      const sync = elapsedMs(() => client.api.signIn(credentials()).then(() => syncAll(client)));
      return { command: await typingDuring(client, sync), ms: await sync };
    }),

  /** `lead` is how many conversations had become readable when the twenty newest all were. */
  slowSync: (profile: string, sources: number) =>
    withEngine(profile, async (client) => {
      let lead = Number.POSITIVE_INFINITY;
      let newest: string[] = [];
      const note = async (waiting: ReadonlySet<string>): Promise<void> => {
        if (newest.length === 0) newest = (await client.read('sources')).slice(0, 20).map(({ uuid }) => uuid);
        if (!newest.some((source) => waiting.has(source))) lead = Math.min(lead, sources - waiting.size);
      };
      client.watch('text-queue').subscribe({
        next: ({ value }) => void (value.length > 0 && note(new Set(value.map(({ source }) => source)))),
        error() {},
      });
      return { ms: await elapsedMs(() => client.api.signIn(credentials()).then(() => syncAll(client))), lead };
    }),

  /** Action, opening a conversation and one changed item, each until the subscriber has it. */
  async interaction(profile: string) {
    const [{ startEngineThread }, { durableAppendMs }] = [
      await import('./engine-thread.ts'),
      await import('./baselines.ts'),
    ];
    const [client, more] = await startEngineThread(profile);
    const { api } = client;
    const list = openInbox(client);
    const { value: rows } = await firstValueFrom(list);
    const source = (n: number): string => rows[((n % 100) * 7919) % rows.length]?.uuid as string;
    const baselineMs = (await durableAppendMs(profile)) + (await repeat(RUNS, () => more.nothing())).medianMs;
    const untilShown = (command: () => Promise<unknown>): Promise<unknown> =>
      Promise.all([firstValueFrom(list), command()]);

    const star = (n: number) => api[Math.floor(n / 100) % 2 ? 'unstar' : 'star']({ sources: [source(n)] });
    const action = await repeat(RUNS, (n) => untilShown(() => star(n)));
    await api.cancelActions({ actions: (await client.read('outbox')).map(({ id }) => id) });
    const open = await repeat(RUNS, (n) =>
      firstValueFrom(client.watch('conversation', { source: rows[(n * 7919) % rows.length]?.uuid as string })),
    );
    const change = await repeat(RUNS, (n) => untilShown(() => more.changeItem({ source: source(n) })));
    return { baselineMs, action, open, change };
  },

  search: (profile: string, count: number) =>
    withEngine(profile, async (client) => {
      // Through a buffer, so that each is one flat string, which is the fastest to scan.
      const texts = Array.from({ length: count }, (_, n) => Buffer.from(textNumber(n)).toString());
      const find = (text: string) => client.read('search', { text, limit: PAGE.limit });
      const firstMs = await elapsedMs(() => find(RARE_WORD));
      const measure = async (word: string) => ({
        baselineMs: (await repeat(50, () => texts.filter((text) => text.includes(word)))).medianMs,
        ms: (await repeat(RUNS / 2, () => find(word))).medianMs,
      });
      return { firstMs, rare: await measure(RARE_WORD), common: await measure(COMMON_WORD) };
    }),

  async start(profile: string) {
    const start = performance.now();
    return withEngine(profile, async ({ api }) => {
      await api.subscribe({ view: 'sources', window: PAGE });
      return performance.now() - start;
    });
  },

  async readRows(profile: string) {
    const { readRowsMs } = await import('./read-rows.ts');
    return readRowsMs(profile);
  },

  /** With an inbox open and a search made, once the decryption threads have ended. */
  memory: (profile: string) =>
    withEngine(profile, async (client) => {
      await firstValueFrom(openInbox(client));
      await client.read('search', { text: RARE_WORD });
      await sleep(limits.idleThreadMs + 1000);
      return residentMb();
    }),

  /** The processor time of this whole process, since the wall clock would mostly measure the server. */
  unchangedPoll: (profile: string, polls: number) =>
    withEngine(profile, async (client) => {
      await client.api.signIn(credentials());
      await syncAll(client);
      const samples: number[] = [];
      for (let poll = 0; poll < polls; poll++) {
        const before = process.cpuUsage();
        await syncAll(client);
        const { user, system } = process.cpuUsage(before);
        samples.push((user + system) / 1000);
      }
      return timingOf(samples).medianMs;
    }),

  async parseListings(url: string) {
    const { code, sync: _, ...account } = credentials();
    const body = JSON.stringify({ ...account, one_time_code: code });
    const answer = await fetch(`${url}/api/v1/token`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    const headers = { authorization: `Token ${((await answer.json()) as { token: string }).token}` };
    const get = async (name: string): Promise<string> => (await fetch(`${url}/api/v1/${name}`, { headers })).text();
    const listings = await Promise.all(['users', 'sources', 'submissions', 'replies'].map(get));
    return (await repeat(10, () => listings.map((listing) => JSON.parse(listing)))).medianMs;
  },

  /** Downloads, decrypts and saves the one file that the server has. */
  largeFile: (profile: string) =>
    withEngine(profile, async (client) => {
      await client.api.signIn(credentials());
      await syncAll(client);
      await sleep(limits.idleThreadMs + 500);
      const beforeMb = residentMb();
      const downloads = client.watch('downloads').pipe(filter(({ value }) => value[0]?.state === 'downloaded'));
      const sync = syncAll(client, true);
      const [{ uuid: item = '' } = {}] = (await firstValueFrom(downloads)).value;
      const ready = elapsedMs(() => sync);
      const { p99Ms: commandP99Ms } = await typingDuring(client, ready);
      rmSync(await client.api.save({ item, directory: join(profile, 'saved') }));
      return { ms: await ready, commandP99Ms, addedMb: peakResidentMb() - beforeMb };
    }),
};
