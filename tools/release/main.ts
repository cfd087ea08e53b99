// `npm run release`: packs twice, compares, tries the installs, and only then leaves the tarball in the checkout.
import { createHash } from 'node:crypto';
import { copyFileSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { checkInstalls } from './install.ts';
import { packTwice } from './reproduce.ts';
import { differences, entriesOf, strays } from './tarball.ts';

const checkout = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), 'tipdesk-release-'));
try {
  const [first = '', second = ''] = await packTwice(checkout, scratch);
  const tarball = readFileSync(first);
  const entries = await entriesOf(tarball);
  const folders = [checkout, dirname(realpathSync('node_modules')), dirname(first)];
  const faults = [...(await differences(tarball, readFileSync(second))), ...strays(entries, folders)];
  if (faults.length > 0) throw new Error(faults.join('\n'));
  console.log(`Two builds gave the same ${tarball.length} bytes, in ${entries.size} files`);

  await checkInstalls(checkout, scratch, first);
  copyFileSync(first, basename(first));
  console.log(`${createHash('sha256').update(tarball).digest('hex')}  ${basename(first)}`);
  rmSync(scratch, { recursive: true });
} catch (error) {
  console.error(`${(error as Error).message}\n\nNo release was made. The builds and installs are kept in ${scratch}.`);
  process.exitCode = 1;
}
