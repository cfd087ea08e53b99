import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { openProfile } from '../../engine/open.ts';
import { catalogue } from '../../events/index.ts';
import { journalMigrations } from '../../migrations/journal/index.ts';
import { views } from '../../projections/registry.ts';
import { FILE_CONTENT, loadProfile } from '../../tools/profile-loader/load.ts';
import { shownIn } from '../../tools/profile-loader/shown.ts';
import { SUBMISSION_KEY } from '../support/recording.ts';
import { tempDir } from '../support/temp.ts';

const FROZEN = fileURLToPath(new URL('../fixtures/profiles', import.meta.url));

async function open(profile) {
  const opened = await openProfile({ profile });
  onTestFinished(opened.close);
  return opened;
}

test('the newest journal format has a frozen profile', () => {
  expect(readdirSync(FROZEN)).toContain(`format-${journalMigrations.length}`);
});

test.each(readdirSync(FROZEN))('the frozen profile %s opens whole', async (name) => {
  const profile = join(tempDir(), 'profile');
  cpSync(join(FROZEN, name), profile, { recursive: true });
  const config = join(profile, 'config.json');
  writeFileSync(config, readFileSync(config, 'utf8').replace('SUBMISSION_KEY', SUBMISSION_KEY));
  const { engine, journal } = await open(profile);

  // A field that changed without a new version and an upgrade fails here.
  const misfits = [...journal.read()].flatMap((entry) =>
    Object.entries(catalogue[entry.type].fields).flatMap(([field, { schema }]) =>
      schema.safeParse(entry[field]).success ? [] : [`${entry.type}.${field}`],
    ),
  );
  expect(misfits).toEqual([]);
  const shown = JSON.parse(readFileSync(join(profile, 'shown.json'), 'utf8'));
  expect(shownIn(engine.store)).toMatchObject(shown);
  expect(engine.store.failures()).toEqual([]);
  const file = shown.sources.flatMap(({ items }) => items).find(({ fileName }) => fileName);
  expect(readFileSync(await engine.commands.save({ item: file.uuid, directory: tempDir() }), 'utf8')).toBe(
    FILE_CONTENT,
  );
});

test('a realistic profile of 12,000 items opens, with deleted authors and without its stray items', async () => {
  const profile = join(tempDir(), 'profile');
  await loadProfile({ profile, key: SUBMISSION_KEY, sources: 1000 });
  const { store } = (await open(profile)).engine;
  const items = shownIn(store).sources.flatMap((source) => source.items);
  expect(items.filter(({ counter }) => counter !== null)).toHaveLength(12_000);
  expect(items.some(({ kind, author, authorName }) => kind === 'reply' && author !== null && authorName === null)).toBe(
    true,
  );
  expect(store.view(views.search, { text: 'no conversation' })).toEqual([]);
  expect(store.view(views.search, { text: '招标 (999.' })).not.toEqual([]);
  expect([store.view(views.journalists).length, store.failures()]).toEqual([35, []]);
});
