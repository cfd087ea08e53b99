import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../../engine/journal/database.ts';
import { Journal } from '../../../engine/journal/journal.ts';
import { migrate } from '../../../engine/journal/migrate.ts';
import { catalogue } from '../../../events/index.ts';
import { itemErased, sourceErased, sourceListed, textDecrypted } from '../../../projections/testing/index.ts';
import { tempDir } from '../../support/temp.ts';

// An installation need not have msgpackr's optional native decoder, which treats text differently.
vi.hoisted(() => vi.stubEnv('MSGPACKR_NATIVE_ACCELERATION_DISABLED', 'true'));

async function newJournal(...events) {
  const [path, key] = [join(tempDir(), 'journal.sqlite'), randomBytes(32)];
  const database = openDatabase(path);
  onTestFinished(() => database.close());
  await migrate(database);
  const journal = new Journal(database, key, randomBytes);
  journal.append(events, 1);
  return {
    journal,
    database,
    reread: () => [...new Journal(database, key, randomBytes).load()],
    payloads: () => database.prepare('SELECT payload FROM events ORDER BY position').pluck().all(),
    onDisk: () => Buffer.concat([readFileSync(path), readFileSync(`${path}-wal`)]),
  };
}

test('a text comes back exactly as it was written', async () => {
  const texts = ['\ufeff', '\ufeff\ufeffa', 'a\0b', '👩‍👩‍👧', 'a\r\nb\r', ''].flatMap((text) =>
    [0, 100, 70_000].map((length) => text + 'é'.repeat(length)),
  );
  const { reread } = await newJournal(...texts.map((text) => textDecrypted('s', 'i', text)));

  expect(reread().map(({ text }, i) => text === texts[i])).toEqual(texts.map(() => true));
});

test.each([
  ['changed', 'UPDATE events SET payload = randomblob(length(payload)) WHERE position = 2'],
  ['emptied', "UPDATE events SET payload = x'' WHERE position = 2"],
  ['put in the place of another', 'UPDATE events SET payload = (SELECT payload FROM events WHERE position = 1)'],
])('a row that was %s is reported by its position', async (_, sql) => {
  const { database, reread } = await newJournal(sourceListed('a'), sourceListed('b'));
  database.exec(sql);

  expect(reread).toThrow(/damaged at event 2/);
});

test.each([sourceErased('a'), itemErased('a', 'i')])('$type leaves no byte of its rows on disk', async (erasure) => {
  const { journal, payloads, onDisk, reread } = await newJournal(
    textDecrypted('b', 'j', 'kept'),
    textDecrypted('a', 'i', 'short'),
    textDecrypted('a', 'i', 'long'.repeat(9000)),
  );
  const pieces = payloads().map((payload) => [payload.subarray(0, 16), payload.subarray(-16)]);
  const found = () => pieces.map((each) => each.some((piece) => onDisk().includes(piece)));
  expect(found()).toEqual([true, true, true]);

  journal.append([erasure], 2);

  expect(found()).toEqual([true, false, false]);
  expect(reread().map(({ position }) => position)).toEqual([1, 4]);
});

test('an append that meets a full disk changes nothing, and later ones work', async () => {
  const { journal, database, reread } = await newJournal(sourceListed('a'));
  database.pragma(`max_page_count = ${database.pragma('page_count', { simple: true })}`);
  const events = [sourceErased('a'), textDecrypted('b', 'i', 'x'.repeat(100_000))];

  expect(() => journal.append(events, 2)).toThrow(expect.objectContaining({ code: 'SQLITE_FULL' }));
  expect(reread()).toMatchObject([{ type: 'SourceListed', position: 1 }]);

  database.pragma('max_page_count = 10000');
  journal.append(events, 3);
  expect(reread().map(({ position }) => position)).toEqual([2, 3]);
});

test('a newer schema or event version is refused', async () => {
  const newer = expect.objectContaining({ code: 'newer-version' });
  catalogue.SourceListed.version++;
  const { database, reread } = await newJournal(sourceListed('a')).finally(() => catalogue.SourceListed.version--);
  expect(reread).toThrow(newer);

  database.pragma('user_version = 999');
  await expect(migrate(database)).rejects.toEqual(newer);
});
