// What is measured, against what, and to which target.
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import type { ConfigInput } from '../../engine/profile/config.ts';
import { readConfigFile, writeConfig } from '../../engine/profile/config-file.ts';
import { createProfile, type ProfileSettings } from '../../engine/profile/create.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { gpgAndGzipMs, gpgProcessMs, rsaMs } from './baselines.ts';
import { KEY_FILE, KINDS, publicKey } from './corpus.ts';
import type { probes } from './probes.ts';
import { atMost, duration, faster, heading, megabytes, row, under } from './report.ts';
import { withServer } from './server.ts';
import { elapsedMs, repeat, timingOf } from './stopwatch.ts';

/** A folder for this run, and a key ring in it. */
export interface Bench {
  readonly folder: string;
  readonly keyRing: string;
}

type Probes = typeof probes;

async function probe<Name extends keyof Probes>(
  name: Name,
  ...args: Parameters<Probes[Name]>
): Promise<Awaited<ReturnType<Probes[Name]>>> {
  const child = fork(process.argv[1] as string, ['--probe', name, JSON.stringify(args)]);
  const [[result], [status]] = await Promise.all([
    Promise.race([once(child, 'message'), once(child, 'exit')]),
    once(child, 'exit'),
  ]);
  if (status !== 0) throw new Error(`The probe ${name} failed.`);
  return result;
}

async function medianOf(runs: number, measure: () => Promise<number>): Promise<number> {
  const samples: number[] = [];
  while (samples.length < runs) samples.push(await measure());
  return timingOf(samples).medianMs;
}

async function newProfile({ folder }: Bench, settings: ProfileSettings): Promise<string> {
  const profile = mkdtempSync(join(folder, 'profile-'));
  await createProfile(profile, { keys: [KEY_FILE], pollSeconds: 3600, ...settings });
  return profile;
}

function copyOf({ folder }: Bench, profile: string, settings: ProfileSettings = {}): string {
  const copy = profilePaths(mkdtempSync(join(folder, 'profile-')));
  cpSync(profile, copy.directory, { recursive: true });
  writeConfig(copy, { ...(readConfigFile(copy) as ConfigInput), ...settings });
  return copy.directory;
}

/** The figures whose growth with size has a target. */
export type Figures = Readonly<Record<'action' | 'open' | 'change' | 'sync' | 'start' | 'memory', number>>;

export function atSize(bench: Bench, sources: number, usual: boolean): Promise<Figures> {
  return withServer({ sources }, async (server) => {
    const texts = sources * KINDS.length;
    heading(`${sources.toLocaleString('en')} sources, ${(texts + sources).toLocaleString('en')} items`);
    const profile = await newProfile(bench, { server: server.v2 });
    const [rsa, gpg] = [await rsaMs(), await gpgProcessMs(bench.keyRing)];
    const sync = await probe('firstSync', profile);
    atMost('First sync, against bare RSA', sync.ms, texts * rsa, 1.3);
    faster('The same for each message, against a gpg process', sync.ms / texts, gpg, 7);
    under(`A command meanwhile, p99 (longest ${duration(sync.command.longestMs)})`, sync.command.p99Ms, 50, duration);

    const { baselineMs, action, open, change } = await probe('interaction', copyOf(bench, profile));
    atMost(`Action until the subscriber has it (p99 ${duration(action.p99Ms)})`, action.medianMs, baselineMs, 4);
    atMost(`Open a conversation (p99 ${duration(open.p99Ms)})`, open.medianMs, baselineMs, 4);
    atMost(`Apply one changed item (p99 ${duration(change.p99Ms)})`, change.medianMs, baselineMs, 4);
    const { firstMs, rare, common } = await probe('search', profile, texts);
    atMost('Search for a rare word', rare.ms, rare.baselineMs, 1);
    atMost('Search for a common word', common.ms, common.baselineMs, 1);
    row('The first search after a start', duration(firstMs), '', '', '', null);
    const start = await medianOf(3, () => probe('start', profile));
    atMost('Start until the first page of sources', start, await medianOf(3, () => probe('readRows', profile)), 2);

    const memory =
      (await probe('memory', profile)) - (await probe('memory', await newProfile(bench, { server: server.v2 })));
    if (usual) under('Resident memory over an empty profile', memory, 100, megabytes);
    else row('Resident memory over an empty profile', megabytes(memory), '', '', '', null);
    const polls = 3;
    await server.traffic();
    await probe('unchangedPoll', profile, polls);
    // Besides the polls: signing in, the first round and signing out.
    const requests = ((await server.traffic()).requests - 3) / polls;
    row('Unchanged poll on v2, requests', String(requests), '', '', '1', requests === 1);
    const poll = await probe('unchangedPoll', copyOf(bench, profile, { server: server.v1 }), 21);
    atMost('Unchanged poll on v1, processor time', poll, await probe('parseListings', server.v1), 3);
    return { action: action.medianMs, open: open.medianMs, change: change.medianMs, sync: sync.ms, start, memory };
  });
}

export function growth(usual: Figures, tenfold: Figures): void {
  heading('Ten times the size, against the usual');
  atMost('Action', tenfold.action, usual.action, 1.5);
  atMost('Open a conversation', tenfold.open, usual.open, 1.5);
  atMost('Apply one changed item', tenfold.change, usual.change, 1.5);
  atMost('First sync', tenfold.sync, usual.sync, 12);
  atMost('Start', tenfold.start, usual.start, 12);
  atMost('Added memory', tenfold.memory, usual.memory, 12, megabytes);
}

export function slowLink(bench: Bench): Promise<void> {
  const [sources, textsEach] = [100, 6];
  return withServer({ sources, textsEach, latencyMs: 500 }, async (server) => {
    heading('600 messages at 500 ms a round trip');
    const { ms, lead } = await probe('slowSync', await newProfile(bench, { server: server.v2 }), sources);
    const { connections } = await server.traffic();
    const oneRequest = await repeat(5, () => elapsedMs(async () => (await fetch(`${server.v2}/api/v1/`)).text()));
    faster('First sync, against one request at a time', ms, sources * textsEach * oneRequest.medianMs, 7);
    row('Connections opened', String(connections), '', '', '≤ 8', connections <= 8);
    // The eight requests in flight at that moment may finish one more conversation.
    row('Conversations readable once the 20 newest are', String(lead), '', '', '20 first', lead <= 21);
  });
}

async function withSocks(work: (proxy: string) => Promise<void>): Promise<void> {
  const finder = createServer();
  await once(finder.listen(0, '127.0.0.1'), 'listening');
  const { port } = finder.address() as AddressInfo;
  finder.close();
  const socks = spawn('microsocks', ['-i', '127.0.0.1', '-p', String(port)], { stdio: 'ignore' });
  await once(socks, 'spawn');
  await work(`socks5://127.0.0.1:${port}`).finally(() => socks.kill());
}

export function largeFiles(bench: Bench): Promise<void> {
  return withServer({ sources: 1, largeFile: true }, async ({ v2: server }) => {
    heading('A 500 MB file');
    const baselineMs = await medianOf(5, () => gpgAndGzipMs(bench.keyRing));
    const measure = async (name: string, settings: ProfileSettings, times?: number): Promise<void> => {
      let [addedMb, commandP99Ms] = [0, 0];
      const ms = await medianOf(times ? 5 : 1, async () => {
        const profile = await newProfile(bench, { server, ...settings });
        const run = await probe('largeFile', profile);
        rmSync(profile, { recursive: true });
        [addedMb, commandP99Ms] = [Math.max(addedMb, run.addedMb), Math.max(commandP99Ms, run.commandP99Ms)];
        return run.ms;
      });
      if (times) atMost(`${name}: ciphertext to ready, against gpg and gzip`, ms, baselineMs, times);
      under(`${name}: memory added to download, decrypt and save`, addedMb, 150, megabytes);
      under(`${name}: a command meanwhile, p99`, commandP99Ms, 50, duration);
    };
    await measure('Key file', {}, 3);
    const fingerprints = [(await publicKey('submission')).getFingerprint()];
    await measure('gpg', { keys: [], fingerprints, gnupgHome: bench.keyRing }, 1.5);
    await withSocks((proxy) => measure('SOCKS5', { proxy }));
    const cli = join(dirname(process.argv[1] as string), '../../frontends/cli/main.js');
    await measure('Proxy process', { proxyCommand: ['env', 'DISABLE_TOR=1', process.execPath, cli, 'proxy'] });
  });
}
