import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { embed } from '../../engine/channel/host.ts';
import { startDemo } from '../support/demo.ts';
import { strangerKey } from '../support/pgp.ts';
import { SUBMISSION_KEY } from '../support/recording.ts';
import { tempDir } from '../support/temp.ts';

test('a flag reaches the engine that the command starts, and is not saved', async () => {
  const tipdesk = await (await startDemo()).cli();
  expect(await tipdesk.json('view', 'failures', '--set', 'projections=absent.mjs')).toHaveLength(1);
  expect(await tipdesk.json('config', '--no-qubes')).toMatchObject({
    projections: { value: [], from: 'default' },
    qubes: { value: false, from: 'flag' },
  });
  expect(await tipdesk.run(['sources', '--set', 'pol=1'])).toMatchObject({ status: 2, stdout: '' });
});

test('beside a running engine, flags are refused, changes ask for a restart, and doctor works', async () => {
  const tipdesk = await (await startDemo()).cli();
  const running = await embed({ profile: tipdesk.profile });
  onTestFinished(() => running.close());
  const refused = await tipdesk.run(['sources', '--set', 'pollSeconds=5']);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/already running.*pollSeconds/) });

  const key = join(tempDir(), 'new.asc');
  writeFileSync(key, strangerKey.armor());
  expect((await tipdesk.ok(['config', 'add-key', key, '--current'])).stderr).toMatch(/now opens with.*Restart/s);
  await tipdesk.ok(['config', 'remove-key', SUBMISSION_KEY]);
  expect(await tipdesk.json('doctor')).toContainEqual(expect.objectContaining({ check: 'projections', level: 'ok' }));
  await running.close();
  expect(await tipdesk.json('sources')).toEqual([]);
});

test('an invalid file is shown, diagnosed and mended from the command line', async () => {
  const tipdesk = await (await startDemo()).cli();
  const file = { server: 'http://127.0.0.1:1', keys: [SUBMISSION_KEY], proxi: 'x' };
  writeFileSync(join(tipdesk.profile, 'config.json'), JSON.stringify(file));
  const named = expect.stringContaining('the nearest is proxy');
  expect(await tipdesk.run(['config'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^server +file/),
    stderr: named,
  });
  expect(await tipdesk.run(['doctor', '--offline'])).toMatchObject({ status: 1, stdout: named });
  await tipdesk.ok(['config', 'unset', 'proxi']);
  await tipdesk.ok(['config', 'set', 'proxy', 'socks5://me:hunter2@127.0.0.1:9050']);
  expect((await tipdesk.ok(['config', 'get', 'proxy'])).stdout).toBe('socks5://me:***@127.0.0.1:9050\n');
});
