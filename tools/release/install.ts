// Installs the package outside the checkout in each documented way, with install scripts on, and uses it.
import { equal, ok } from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, together } from './programs.ts';
import { copySources } from './reproduce.ts';
import { entriesOf } from './tarball.ts';
import { tryDemo } from './try-demo.ts';

const CONSUMER = `
import { connect } from 'tipdesk';
import { createClient } from 'tipdesk/client';
import { sources } from 'tipdesk/projections';
import { given, sourceListed } from 'tipdesk/testing';

const client: Awaited<ReturnType<typeof createClient>> = await connect({ profile: process.argv[2] ?? '' });
const rows = await client.read('sources', {});
await client.close();
// @ts-expect-error A row has its real type, and has not decayed to any.
rows[0]?.noSuchField;
console.log(typeof createClient, rows.length > 0, given(sourceListed('a')).view(sources)[0]?.uuid);
`;
const STRICT = { module: 'nodenext', target: 'es2023', strict: true, skipLibCheck: false, types: ['node'] };

/** Offers the checkout's compiled SQLite to better-sqlite3's install script, which takes it in place of compiling. */
async function offerSqlite(checkout: string, folder: string): Promise<NodeJS.ProcessEnv> {
  const cwd = join(checkout, 'node_modules/better-sqlite3');
  const { version }: { version: string } = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  mkdirSync(folder);
  await run('tar', ['-czf', join(folder, name), 'build/Release/better_sqlite3.node'], { cwd });
  return { npm_config_better_sqlite3_local_prebuilds: folder, npm_config_prefer_offline: 'true' };
}

async function asLibrary(checkout: string, cwd: string, spec: string, env: NodeJS.ProcessEnv): Promise<void> {
  mkdirSync(cwd);
  const manifest = { private: true, type: 'module', allowScripts: { 'better-sqlite3': true } };
  writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest));
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions: STRICT, files: ['consumer.ts'] }));
  writeFileSync(join(cwd, 'consumer.ts'), CONSUMER);
  await run('npm', ['install', spec], { cwd, env });
  await run(join(checkout, 'node_modules/.bin/tsc'), [], { cwd });
  await tryDemo(join(cwd, 'node_modules/.bin/tipdesk'), cwd, async (profile) => {
    equal(await run('node', ['consumer.js', profile], { cwd, env: { FORCE_COLOR: '0' } }), 'function true a\n');
  });
}

async function globally(prefix: string, tarball: string, env: NodeJS.ProcessEnv): Promise<void> {
  mkdirSync(prefix);
  const args = ['install', '--global', '--allow-scripts=better-sqlite3', '--prefix', prefix, tarball];
  await run('npm', args, { cwd: prefix, env });
  await tryDemo(join(prefix, 'bin/tipdesk'), prefix);
}

async function fromGit(checkout: string, scratch: string, tarball: string, env: NodeJS.ProcessEnv): Promise<void> {
  const cwd = join(scratch, 'repository');
  await copySources(checkout, cwd);
  const git = 'git -c user.name=check -c user.email=check@example.org -c commit.gpgSign=false';
  await run('sh', ['-c', `git init -q && git add -A && ${git} commit -qm Check`], { cwd });
  await asLibrary(checkout, join(scratch, 'from-git'), `git+file://${cwd}`, env);
  // npm built this one with a fresh node_modules from the lock file, so it vouches for the checkout's.
  for (const [name, { content }] of await entriesOf(readFileSync(tarball))) {
    const installed = readFileSync(join(scratch, 'from-git/node_modules/tipdesk', name));
    ok(installed.equals(content), `${name}: differs between the tarball and the install from git`);
  }
}

export async function checkInstalls(checkout: string, scratch: string, tarball: string): Promise<void> {
  const env = await offerSqlite(checkout, join(scratch, 'prebuilds'));
  const ways = {
    'from a git URL': fromGit(checkout, scratch, tarball, env),
    'from the tarball': asLibrary(checkout, join(scratch, 'from-tarball'), tarball, env),
    globally: globally(join(scratch, 'global'), tarball, env),
  };
  await together(
    Object.entries(ways).map(([way, work]) =>
      work.then(
        () => console.log(`Installed ${way}, it works`),
        (error: Error) => Promise.reject(new Error(`Installed ${way}, it fails: ${error.message}`)),
      ),
    ),
  );
}
