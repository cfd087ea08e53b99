import { expect } from 'vitest';

const tables = (db) => db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name").pluck().all();

/** Before the first migration there is nothing to hold data. */
export function load(db) {
  expect(tables(db)).toEqual([]);
}

export function upgraded(db) {
  db.exec("INSERT INTO events VALUES (7, x'00ff'); INSERT INTO profile_keys VALUES ('ABCD', x'01')");
  expect(db.prepare('SELECT position, hex(payload) AS payload FROM events').all()).toEqual([
    { position: 7, payload: '00FF' },
  ]);
  expect(() => db.exec("INSERT INTO events VALUES (7, x'01')")).toThrow('UNIQUE');
  expect(() => db.exec("INSERT INTO profile_keys VALUES ('EF', NULL)")).toThrow('NOT NULL');
}

export function downgraded(db) {
  expect(tables(db)).toEqual([]);
}
