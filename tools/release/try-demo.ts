// Uses an installed `tipdesk demo` as a newcomer would.
import { deepEqual, equal, ok } from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { run, userEnvironment } from './programs.ts';

const HANG_MS = 300_000;

async function checkPage({ origin }: URL): Promise<void> {
  const page = await (await fetch(origin)).text();
  const assets = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path = '']) => path);
  deepEqual(assets.map((path) => path.split('.').at(-1)).sort(), ['css', 'js', 'svg']);
  for (const path of assets) {
    const answer = await fetch(new URL(path, origin));
    ok(answer.ok && (await answer.text()).length > 0, `The inbox does not serve ${path}.`);
  }
}

async function checkSync(tipdesk: string, cwd: string, url: URL, profile: string): Promise<void> {
  const context = await fetch(`${url.origin}/context`, { headers: { authorization: `Bearer ${url.hash.slice(1)}` } });
  const { demo } = (await context.json()) as { demo: { username: string; passphrase: string; code: string } };
  const command = (args: string[], input?: string) => run(tipdesk, ['--profile', profile, ...args], { cwd, input });
  await command(['sync', '--user', demo.username], `${demo.passphrase}\n${demo.code}\n`);
  const [source]: { uuid: string }[] = JSON.parse(await command(['sources', '--json']));
  ok(source, 'The sync brought no source.');
  const { items }: { items: { kind: string; state: string }[] } = JSON.parse(
    await command(['show', source.uuid, '--json']),
  );
  equal(items.find(({ kind }) => kind === 'message')?.state, 'ready');
}

/** `more` runs while the demo is up, with its synced profile. */
export async function tryDemo(tipdesk: string, cwd: string, more?: (profile: string) => Promise<void>): Promise<void> {
  const demo = spawn(tipdesk, ['demo', '--no-open'], {
    cwd,
    env: userEnvironment(),
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: HANG_MS,
  });
  await once(demo, 'spawn');
  const ended = once(demo, 'exit');
  try {
    let printed = '';
    for await (const piece of demo.stdout.iterator({ destroyOnReturn: false })) {
      printed += piece;
      if (printed.includes('Ctrl-C')) break;
    }
    const profile = /--profile (\S+)/.exec(printed)?.[1];
    ok(profile, 'The demo ended before it said how to sign in.');
    const url = new URL(printed.slice(0, printed.indexOf('\n')));
    await checkPage(url);
    await checkSync(tipdesk, cwd, url, profile);
    await more?.(profile);
  } finally {
    demo.kill('SIGINT');
    await ended;
  }
}
