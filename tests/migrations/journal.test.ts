import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { openJournalDatabase } from '../../engine/journal/upgrade.ts';
import { catalogue } from '../../events/index.ts';
import { eventUpgrades, upgradeEvent } from '../../migrations/events/index.ts';
import { journalMigrations } from '../../migrations/journal/index.ts';
import { tempDir } from '../support/temp.ts';
import { checkAll, checkAlone, pairUp } from './harness.ts';

const modules = import.meta.glob(['../../migrations/journal/*.ts', '!**/index.ts'], { eager: true });
const steps = pairUp(modules, import.meta.glob('./journal/*.case.ts', { eager: true }));

test('every migration in the folder is registered, in order', () => {
  expect(journalMigrations.map(({ up }) => up)).toEqual(steps.map(({ migration }) => migration.up));
});

test.each(steps.map(({ name }, index) => [name, index]))('%s goes up, down and up', (_name, index) =>
  checkAlone(steps, index),
);

test('data added at each step comes through all migrations', async () => {
  expect((await checkAll(steps)).prepare('SELECT count(*) FROM events').pluck().get()).toBeGreaterThan(0);
});

// These two exist only to prove the harness and the rollback.
const addsNotes = {
  up: (db) => sql`CREATE TABLE notes AS SELECT position, length(payload) AS bytes FROM events`.execute(db),
  down: (db) => sql`DROP TABLE notes`.execute(db),
};
const failsMidway = {
  async up(db) {
    await sql`DELETE FROM events`.execute(db);
    await sql`DROP TABLE no_such_table`.execute(db);
  },
};

describe('the harness', () => {
  const ownCase = {
    load: (db) => db.exec("INSERT INTO events VALUES (9000, x'010203')"),
    upgraded: (db) => expect(db.prepare('SELECT bytes FROM notes WHERE position = 9000').pluck().get()).toBe(3),
    downgraded: (db) => expect(db.prepare('SELECT count(*) FROM events WHERE position = 9000').pluck().get()).toBe(1),
  };
  const withExtra = (migration, own = ownCase) => [
    ...steps,
    ...pairUp({ '9000-notes.ts': migration }, { '9000-notes.case.ts': own }),
  ];

  test('passes a sound migration, alone and after the others', async () => {
    await checkAlone(withExtra(addsNotes), steps.length);
    expect((await checkAll(withExtra(addsNotes))).prepare('SELECT count(*) FROM notes').pluck().get()).toBeGreaterThan(
      1,
    );
  });

  test('fails a migration without a test, one that loses data, and one whose down is incomplete', async () => {
    expect(() => withExtra(addsNotes, {})).toThrow('9000-notes has no test of its own');
    const loses = { ...addsNotes, down: (db) => addsNotes.down(db).then(() => sql`DELETE FROM events`.execute(db)) };
    await expect(checkAlone(withExtra(loses), steps.length)).rejects.toThrow('to be 1');
    await expect(checkAlone(withExtra({ ...addsNotes, down() {} }), steps.length)).rejects.toThrow('down must undo');
  });
});

describe('an upgrade at the start', () => {
  async function journalWithRow() {
    const folder = tempDir();
    const path = join(folder, 'journal.sqlite');
    const db = await openJournalDatabase(path);
    db.exec("INSERT INTO events VALUES (1, x'010203')").close();
    return { folder, path, bytes: readFileSync(path) };
  }

  test('runs beside a backup, and removes it afterwards', async () => {
    const { folder, path } = await journalWithRow();
    const backedUp = [];
    const looks = { up: async () => backedUp.push(existsSync(`${path}.before-upgrade`)) };
    const db = await openJournalDatabase(path, [...journalMigrations, addsNotes, looks]);
    expect(db.prepare('SELECT * FROM notes').all()).toEqual([{ position: 1, bytes: 3 }]);
    db.close();
    expect([backedUp, readdirSync(folder)]).toEqual([[true], ['journal.sqlite']]);
  });

  test('that fails midway is undone byte for byte, with the migrations before it', async () => {
    const { folder, path, bytes } = await journalWithRow();
    await expect(openJournalDatabase(path, [...journalMigrations, addsNotes, failsMidway])).rejects.toThrow(
      /no_such_table.*restored from its backup/,
    );
    expect([readFileSync(path).equals(bytes), readdirSync(folder)]).toEqual([true, ['journal.sqlite']]);
  });

  test('that was cut off by a crash starts again from the backup', async () => {
    const { folder, path } = await journalWithRow();
    const crashed = tempDir();
    const snapshot = {
      up: async () => readdirSync(folder).map((name) => copyFileSync(join(folder, name), join(crashed, name))),
    };
    (await openJournalDatabase(path, [...journalMigrations, addsNotes, snapshot])).close();

    const db = await openJournalDatabase(join(crashed, 'journal.sqlite'));
    expect(db.prepare('SELECT position FROM events').pluck().all()).toEqual([1]);
    db.close();
    expect(readdirSync(crashed)).toEqual(['journal.sqlite']);
  });

  test('does not start without room for the backup', async () => {
    const { path, bytes } = await journalWithRow();
    await expect(
      openJournalDatabase(path, [...journalMigrations, addsNotes], () => bytes.length),
    ).rejects.toMatchObject({ code: 'disk-full' });
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });
});

describe('event versions', () => {
  test('every version but the first has its upgrade', () => {
    for (const [type, { version }] of Object.entries(catalogue))
      expect(eventUpgrades[type]?.length ?? 0, type).toBe(version - 1);
  });

  test('an old event goes through each later upgrade, in order', () => {
    const upgrades = {
      Noted: [({ note, ...rest }) => ({ ...rest, text: note }), (event) => ({ ...event, words: [event.text] })],
    };
    const today = { type: 'Noted', text: 'x', words: ['x'] };
    const stored = [{ type: 'Noted', note: 'x' }, { type: 'Noted', text: 'x' }, today];
    expect(stored.map((event, i) => upgradeEvent(event, i + 1, upgrades))).toEqual([today, today, today]);
  });
});
