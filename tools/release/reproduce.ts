// Packs the checkout twice, in surroundings that differ in all that tends to seep into a build.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, together, userEnvironment } from './programs.ts';

const SURROUNDINGS = [
  { folder: 'first', umask: '022', clock: '+0d', env: { TZ: 'UTC', LC_ALL: 'C' } },
  {
    folder: 'second/in another place',
    umask: '077',
    clock: '+400d',
    env: { TZ: 'Pacific/Chatham', LC_ALL: 'C.UTF-8' },
  },
];

/** Copies what git tracks or would track, as it is now. The copies get the umask's modes and the clock's times. */
export async function copySources(checkout: string, to: string, umask = '022', clock = '+0d'): Promise<void> {
  const listed = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: checkout });
  const input = listed
    .split('\0')
    .filter((file) => file && existsSync(join(checkout, file)))
    .join('\0');
  mkdirSync(to, { recursive: true });
  const script = `umask ${umask}; tar -c --null -T - --mtime="${clock}ays" | tar -x --no-same-permissions -C "$0"`;
  await run('bash', ['-o', 'pipefail', '-c', script, to], { cwd: checkout, input });
}

/** A PATH with the pinned Node and npm first. They are fetched as npm packages unless they are the ones in use. */
async function pinnedPath(checkout: string, folder: string): Promise<string | undefined> {
  const { volta }: { volta: { node: string; npm: string } } = JSON.parse(
    readFileSync(join(checkout, 'package.json'), 'utf8'),
  );
  const { PATH } = userEnvironment();
  const npm = (await run('npm', ['--version'], { cwd: checkout })).trim();
  if (process.versions.node === volta.node && npm === volta.npm) return PATH;
  console.log(`Fetching Node ${volta.node} and npm ${volta.npm}, with which releases are packed`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies: volta, allowScripts: { node: true } }));
  await run('npm', ['install'], { cwd: folder });
  return `${join(folder, 'node_modules/.bin')}:${PATH}`;
}

/** Gives the paths of the two tarballs. */
export async function packTwice(checkout: string, scratch: string): Promise<string[]> {
  const PATH = await pinnedPath(checkout, join(scratch, 'pinned'));
  return together(
    SURROUNDINGS.map(async ({ folder, umask, clock, env }) => {
      const cwd = join(scratch, folder);
      await copySources(checkout, cwd, umask, clock);
      symlinkSync(join(checkout, 'node_modules'), join(cwd, 'node_modules'));
      // With a cache of its own, so that the false clock dates nothing in the user's.
      const script = `umask ${umask}; exec faketime --exclude-monotonic -f ${clock} npm pack --cache "$0"`;
      await run('sh', ['-c', script, `${cwd}.cache`], { cwd, env: { ...env, PATH } });
      const tarball = readdirSync(cwd).find((name) => name.endsWith('.tgz'));
      if (!tarball) throw new Error(`npm pack left no tarball in ${cwd}.`);
      return join(cwd, tarball);
    }),
  );
}
