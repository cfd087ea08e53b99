// The demo server in a process of its own, filled from the corpus.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { routesFor } from '../demo-server/api/v2.ts';
import { sourceKeyOf } from '../demo-server/encrypt.ts';
import { Instance } from '../demo-server/model/instance.ts';
import { DemoServer } from '../demo-server/server.ts';
import { ciphertexts, KINDS, largeFile, publicKey } from './corpus.ts';
import { USERNAME } from './texts.ts';

export interface ServerSetup {
  readonly sources: number;
  /** Of a source's texts, so many. */
  readonly textsEach?: number;
  readonly latencyMs?: number;
  readonly largeFile?: boolean;
}

/** The same instance at two addresses. */
export type ServerUrls = Readonly<Record<'v1' | 'v2', string>>;

export interface Traffic {
  readonly requests: number;
  readonly connections: number;
}

/** Runs in the server's process. */
export async function serveCorpus({
  sources,
  textsEach = KINDS.length,
  latencyMs = 0,
  ...setup
}: ServerSetup): Promise<void> {
  let rewoundMs = 0;
  const instance = new Instance({ now: () => Date.now() - rewoundMs, checkCode: () => true });
  const account = instance.accounts.add({ username: USERNAME, passphrase: USERNAME });
  const key = sourceKeyOf(await publicKey('source'));
  const texts = await ciphertexts(sources * KINDS.length);
  for (let n = 0; n < sources; n++) {
    rewoundMs = (sources - n) * 60_000;
    const source = instance.addSource({ designation: `source number-${n}`, key });
    for (const [i, kind] of KINDS.slice(0, textsEach).entries()) {
      const text = texts[n * KINDS.length + i] as Uint8Array;
      if (kind === 'reply') instance.reply(source, account, text);
      else instance.submit(source, kind, text);
    }
    instance.submit(source, 'file', setup.largeFile ? await largeFile() : Buffer.alloc(700));
  }
  rewoundMs = 0;
  const listen = async (api: keyof ServerUrls): Promise<DemoServer> => {
    const server = await new DemoServer(instance, { routes: routesFor[api], switches: { latencyMs } }).listen();
    // The benchmark signs in more often than the throttle allows.
    server.intercept = () => void account.attempts.pop();
    return server;
  };
  const [v1, v2] = [await listen('v1'), await listen('v2')];
  process.on('message', () => {
    process.send?.({ requests: v2.requests.splice(0).length, connections: v2.connections });
    v2.connections = 0;
  });
  process.on('disconnect', () => process.exit());
  process.send?.({ v1: v1.url, v2: v2.url });
}

export interface BenchServer extends ServerUrls {
  /** On the v2 address, since the last call. */
  traffic(): Promise<Traffic>;
}

const reply = async <Value>(child: ChildProcess): Promise<Value> => (await once(child, 'message'))[0] as Value;

export async function withServer<Value>(
  setup: ServerSetup,
  work: (server: BenchServer) => Promise<Value>,
): Promise<Value> {
  const child = fork(process.argv[1] as string, ['--serve', JSON.stringify(setup)]);
  try {
    const traffic = (): Promise<Traffic> => {
      child.send('traffic');
      return reply(child);
    };
    return await work({ ...(await reply<ServerUrls>(child)), traffic });
  } finally {
    child.kill();
  }
}
