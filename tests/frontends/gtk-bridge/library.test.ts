import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { diffLists } from '../../../engine/channel/list-changes.ts';
import { CLI } from '../../support/cli.ts';
import { startDemo } from '../../support/demo.ts';
import { DESKTOP_NEEDS, gjsScript } from '../../support/desktop.ts';
import { suiteNeeding } from '../../support/needs.ts';

function startProgram(command, args) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { input: child.stdin, nextLine: async () => (await lines.next()).value };
}

function startLibrary() {
  const library = new URL('../../../dist/gtk/tipdesk.js', import.meta.url).href;
  const { input, nextLine } = startProgram('gjs', ['-m', gjsScript('replay-changes.js'), library]);
  return async (request) => {
    input.write(`${JSON.stringify(request)}\n`);
    return JSON.parse(await nextLine());
  };
}

const rows = (ids, n = 0) => [...ids].map((id) => ({ id, n }));

suiteNeeding('the GJS library', { gjs: DESKTOP_NEEDS.gjs }, () => {
  test('the list model equals the view after any sequence of changes', async () => {
    const replay = startLibrary();
    const row = fc.record({ id: fc.constantFrom(...'abcdefgh'), n: fc.nat(2) });
    const history = fc.array(fc.tuple(fc.uniqueArray(row, { selector: ({ id }) => id }), fc.boolean()));
    const holds = async (views) => {
      const steps = views.map(([value, whole], n) =>
        whole ? { value } : { changes: diffLists(views[n - 1]?.[0] ?? [], value, ({ id }) => id) },
      );
      expect((await replay({ steps })).map(({ rows }) => rows)).toEqual(views.map(([value]) => value));
    };
    await fc.assert(fc.asyncProperty(history, holds), { numRuns: 200 });
  });

  test('each change emits the smallest items-changed, and an update none', async () => {
    const changes = [
      { op: 'update', index: 1, value: { id: 'b', n: 1 } },
      { op: 'insert', index: 2, value: { id: 'x', n: 0 } },
      { op: 'move', from: 4, to: 0 },
      { op: 'remove', index: 1 },
    ];
    const whole = [{ value: rows('dbxc', 2) }, { value: rows('dbc') }];
    const steps = [{ value: rows('abcd') }, ...changes.map((change) => ({ changes: [change] })), ...whole];
    const emitted = (await startLibrary()({ steps })).map(({ signals }) => signals.join(' '));
    expect(emitted).toEqual(['0,0,4', '', '2,0,1', '4,1,0 0,0,1', '1,1,0', '', '2,1,0']);
  });

  test('a value notifies only the properties that changed, and they can be bound', async () => {
    const idle = { signedIn: true, state: 'idle', pendingTexts: 0 };
    expect(await startLibrary()({ values: [idle, idle, { ...idle, pendingTexts: 2 }, null] })).toEqual([
      { notified: ['value', 'signed-in', 'state'], bound: true },
      { notified: [], bound: true },
      { notified: ['value', 'pending-texts'], bound: true },
      { notified: ['value', 'signed-in', 'state', 'pending-texts'], bound: false },
    ]);
  });
});

const PYTHON = '/usr/bin/python3';
const python = (code) => spawnSync(PYTHON, ['-c', code]).status === 0;
const PYTHON_NEEDS = {
  'python3-gi': python('import gi'),
  'gir1.2-jsonrpc-1.0': python('import gi; gi.require_version("Jsonrpc", "1.0")'),
};

suiteNeeding('the Python example', PYTHON_NEEDS, () => {
  test('it lists the sources, and follows what other commands do', async () => {
    const demo = await startDemo();
    const [heron, otter] = [demo.source('heron'), demo.source('otter')];
    await demo.message(heron, 'Hello');
    const tipdesk = await demo.cli();
    await tipdesk.sync();
    const bridge = [process.execPath, CLI, 'bridge', '--profile', tipdesk.profile];
    const { nextLine } = startProgram(PYTHON, ['examples/sources.py', ...bridge]);
    expect(await nextLine()).toBe("'heron'");
    await tipdesk.ok(['star', 'heron']);
    expect(await nextLine()).toBe("'heron'*");
    await demo.message(otter, 'Hello');
    await tipdesk.sync();
    await expect.poll(nextLine).toMatch(/^'otter', 'heron'\*$|^'heron'\*, 'otter'$/);
  });
});
