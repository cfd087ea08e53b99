import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { limits } from '../../../engine/limits.ts';
import { readLiveJournal } from '../../../tools/journal/live.ts';
import { readJournalFile } from '../../../tools/journal/reader.ts';
import { stage } from '../../scenarios/stage.ts';
import { newPath } from '../../support/journals.ts';

/** A journal that takes several turns to read. */
async function longJournal() {
  const staged = await stage();
  for (let i = 0; i < limits.eventsPerTurn; i++)
    await staged.world.commands.compose({ source: staged.b.uuid, text: `${i}` });
  return staged;
}

test("an export is its owner's alone, and replaces a file only when asked to", async () => {
  const [{ world }, path] = [await stage(), newPath()];
  writeFileSync(path, 'precious');

  await expect(world.commands.exportJournal({ path })).rejects.toThrow('exists already');
  expect(readFileSync(path, 'utf8')).toBe('precious');
  await world.commands.exportJournal({ path, replace: true });
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readdirSync(dirname(path))).toEqual(['journal.jsonl']);
});

test('a file that appears during the export is not replaced', async () => {
  const [{ world }, path] = [await stage(), newPath()];
  const read = world.journal.read.bind(world.journal);
  world.journal.read = () => {
    writeFileSync(path, 'precious');
    return read();
  };

  await expect(world.commands.exportJournal({ path })).rejects.toThrow('exists already');
  expect([readFileSync(path, 'utf8'), ...readdirSync(dirname(path))]).toEqual(['precious', 'journal.jsonl']);
});

test('a link, a folder and a missing folder are refused by name', async () => {
  const [{ world }, path] = [await stage(), newPath()];
  symlinkSync('elsewhere', path);

  await expect(world.commands.exportJournal({ path, replace: true })).rejects.toThrow('a link');
  await expect(world.commands.exportJournal({ path: dirname(path), replace: true })).rejects.toThrow('a folder');
  await expect(world.commands.exportJournal({ path: `${path}.d/file` })).rejects.toThrow('cannot be made');
});

test('a source that is being deleted can still be given its pseudonym', async () => {
  const [{ world, a }, path] = [await stage(), newPath()];
  await world.commands.deleteSources({ sources: [a.uuid] });
  const { sources } = await world.commands.exportJournal({ path, source: a.designation });

  expect((await readJournalFile(path)).entries.at(-1)).toMatchObject({ source: sources[0].pseudonym });
});

test('what is erased while an export is being written is not in the file', async () => {
  const [{ world, a }, path] = [await longJournal(), newPath()];
  await world.commands.compose({ source: a.uuid, text: 'second thoughts' });
  const read = world.journal.read.bind(world.journal);
  let passes = 0;
  world.journal.read = function* () {
    const erasing = ++passes === 2;
    yield* read();
    if (erasing) void world.commands.compose({ source: a.uuid, text: '' });
  };
  await world.commands.exportJournal({ path, unredacted: true });

  expect(readFileSync(path, 'utf8')).not.toContain('second thoughts');
  expect(await readJournalFile(path)).toMatchObject({ entries: [...read()], damage: null });
});

test("a running engine's journal is read whole, a turn at a time", async () => {
  const { world } = await longJournal();

  expect(await world.commands.readJournal()).toHaveLength(limits.eventsPerTurn);
  expect((await readLiveJournal(world.commands)).entries).toEqual([...world.journal.read()]);
});
