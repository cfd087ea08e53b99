// Runs each migration's own case against it. A case has plain SQL only, so it goes on testing the data of its day:
//   load(db)       rows that the schema before the migration can hold
//   upgraded(db)   asserts on them after `up`
//   downgraded(db) asserts on them after `down`
import Sqlite from 'better-sqlite3';
import { expect } from 'vitest';
import { queriesOn } from '../../engine/journal/database.ts';
import { migrate } from '../../engine/journal/migrate.ts';

const schemaOf = (db) => db.prepare('SELECT type, name, sql FROM sqlite_schema ORDER BY name').all();
const nameOf = (path) => /(\d{4}-[^/.]+)[^/]*$/.exec(path)[1];

/** Pairs modules with cases, both by path as `import.meta.glob` gives them. Throws if one lacks the other. */
export function pairUp(modules, cases) {
  const byName = new Map(Object.entries(cases).map(([path, each]) => [nameOf(path), each]));
  return Object.keys(modules)
    .sort()
    .map((path) => {
      const own = byName.get(nameOf(path));
      const whole = ['load', 'upgraded', 'downgraded'].every((step) => typeof own?.[step] === 'function');
      if (!whole) throw new Error(`The migration ${nameOf(path)} has no test of its own.`);
      return { name: nameOf(path), migration: modules[path], ...own };
    });
}

const upTo = (db, steps, count) =>
  migrate(
    db,
    steps.slice(0, count).map(({ migration }) => migration),
  );

export async function checkAlone(steps, index) {
  const { migration, load, upgraded, downgraded } = steps[index];
  const db = new Sqlite(':memory:');
  await upTo(db, steps, index);
  load(db);
  const before = schemaOf(db);
  await upTo(db, steps, index + 1);
  const after = schemaOf(db);
  upgraded(db);

  await migration.down(queriesOn(db));
  db.pragma(`user_version = ${index}`);
  expect(schemaOf(db), 'down must undo the schema').toEqual(before);
  downgraded(db);
  await upTo(db, steps, index + 1);
  expect(schemaOf(db), 'up, down, up must give the same schema').toEqual(after);
}

/** One database through all of them, gathering each one's data on the way. */
export async function checkAll(steps) {
  const db = new Sqlite(':memory:');
  for (const [index, { load, upgraded }] of steps.entries()) {
    load(db);
    await upTo(db, steps, index + 1);
    upgraded(db);
  }
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  return db;
}
