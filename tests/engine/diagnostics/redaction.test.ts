import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import * as z from 'zod';
import { catalogue } from '../../../events/index.ts';
import { views } from '../../../projections/registry.ts';
import { itemListed, journalistListed, sourceListed, textDecrypted } from '../../../projections/testing/builders.ts';
import { asEntries } from '../../../projections/testing/given.ts';
import { readJournalFile } from '../../../tools/journal/reader.ts';
import { replay } from '../../../tools/journal/replay.ts';
import { forRandomRuns, simulate } from '../../simulation/run.ts';
import { exported } from '../../support/journals.ts';

const redacted = async (...events) => (await readJournalFile((await exported(asEntries(events))).path)).entries;

/** One event of every type, with a marker of its own in every field that is not plain. */
function marked(seed, decoration) {
  const markers = [];
  const marker = (privacy) => {
    const digest = createHash('sha256').update(`${seed} ${markers.length}`).digest();
    const number = 1.6e12 + (digest.readUIntBE(0, 6) % 1e11);
    markers.push({ time: number, size: number * 2 + 1 }[privacy] ?? `M${digest.toString('hex', 0, 9)}`);
    return typeof markers.at(-1) === 'string' ? decoration + markers.at(-1) + decoration : markers.at(-1);
  };
  const fill = (shape, privacy) => {
    if (shape.anyOf) return fill(shape.anyOf[0], privacy);
    if (shape.type === 'array') return [fill(shape.items, privacy), fill(shape.items, privacy)];
    if (privacy !== 'plain') return marker(privacy);
    return shape.enum?.[seed % shape.enum.length] ?? ([shape.type].flat().includes('boolean') ? seed % 2 === 0 : 1);
  };
  const events = Object.entries(catalogue).map(([type, { fields }]) => {
    const values = Object.entries(fields).map(([name, { schema, privacy }]) => [
      name,
      fill(z.toJSONSchema(schema), privacy),
    ]);
    return { type, ...Object.fromEntries(values), at: marker('time') };
  });
  return { entries: asEntries(events), markers };
}

function spellings(marker) {
  if (typeof marker === 'number')
    return [String(marker), new Date(marker).toISOString(), String(Math.floor(marker / 1000))];
  const bytes = Buffer.from(marker);
  const base64 = [0, 1, 2].map((skip) => bytes.subarray(skip).toString('base64').slice(0, 16));
  return [marker, bytes.toString('hex'), ...base64, Buffer.from(marker, 'utf16le').toString('latin1')];
}

test('nothing that a server or a user can fill in appears in a redacted export', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.string({ unit: 'binary', maxLength: 4 }), async (seed, decoration) => {
      const { entries, markers } = marked(seed, decoration);
      const found = ({ text }) => markers.filter((marker) => spellings(marker).some((each) => text.includes(each)));
      const [open, hidden] = [await exported(entries, { unredacted: true }), await exported(entries)];

      expect(found(open)).toEqual(markers);
      expect((await readJournalFile(open.path)).entries).toEqual(entries);
      expect(found(hidden)).toEqual([]);
      expect(hidden.text).toMatch(/^[ -~\n]*$/);
      expect((await readJournalFile(hidden.path)).entries).toHaveLength(entries.length);
    }),
    { numRuns: 20 },
  ));

const WORDS =
  /^(designation|text|textAsReceived|fileName|fileNameAsReceived|composition|fingerprint|message|username|\w*[nN]ames?)$/;
const MEASURES = /^(size\w*|lastUpdated|since|until|heldUntil|(lastSynced|queued|nextTry)At)$/;

/** A view with ids renamed, and with only the presence of what is redacted. */
function structure(value, names, field = '') {
  if (Array.isArray(value)) return value.map((each) => structure(each, names, field));
  if (value === null || value === '') return value;
  if (typeof value === 'object') return Object.entries(value).map(([key, each]) => [key, structure(each, names, key)]);
  return WORDS.test(field) || MEASURES.test(field) ? typeof value : (names?.get(value) ?? value);
}

const WHOLE_VIEWS = [
  'sources',
  'awaiting-reply',
  'outbox',
  'downloads',
  'notices',
  'status',
  'action-queue',
  'text-queue',
];

test("an export's replay has the structure of the original at every position", () =>
  forRandomRuns(40, async (world, steps) => {
    await simulate(world, steps);
    const entries = [...world.journal.read()];
    const { path, pseudonyms } = await exported(entries);
    const copies = (await readJournalFile(path)).entries;
    const [original, copy] = [replay([]), replay([])];
    const shown = (store, names) =>
      JSON.stringify(
        structure(
          [
            WHOLE_VIEWS.map((name) => store.view(views[name])),
            [...store.sourceIds()].map((source) => [
              store.view(views.source, { source }),
              store.view(views.conversation, { source, withDeleted: true }),
            ]),
          ],
          names,
        ),
      );
    for (const [i, entry] of entries.entries()) {
      original.apply([entry]);
      copy.apply([copies[i]]);
      expect(shown(copy), `at ${entry.position}`).toBe(shown(original, pseudonyms));
    }
  }));

test('ties between ids break as they did, and the account for deleted ones stays nameless', async () => {
  const ids = [...'qwertyuiopasdfgh'];
  const entries = asEntries([journalistListed('gone', { placeholder: true }), ...ids.map((id) => sourceListed(id))]);
  const { path, pseudonyms } = await exported(entries);
  const store = replay((await readJournalFile(path)).entries);

  expect(store.view(views.sources).map(({ uuid }) => uuid)).toEqual(ids.sort().map((id) => pseudonyms.get(id)));
  expect(store.view(views.journalists)).toMatchObject([{ name: null }]);
});

test('a placeholder tells neither the length of a text nor whether two are equal', async () => {
  const texts = async (...written) =>
    (await redacted(written.map((text) => textDecrypted('s', 'i', text)))).map(({ text }) => text);

  expect(await texts('yes', 'yes', '')).toEqual(await texts('no', 'long '.repeat(500), ''));
  expect((await texts(''))[0]).toBe('');
});

test('two exports share neither a pseudonym nor an offset', async () => {
  const [[first], [second]] = [await redacted(sourceListed('s')), await redacted(sourceListed('s'))];

  expect(first.source).not.toBe(second.source);
  expect(first.at).not.toBe(second.at);
});

test('times keep their distances, lose their fractions, and never spell out the offset', async () => {
  const [dated, undated] = await redacted(sourceListed('a', { lastUpdated: 400.123 }), sourceListed('b'));

  expect([undated.at - dated.at, dated.at - dated.lastUpdated, undated.lastUpdated]).toEqual([1000, 600, 0]);
});

test('sizes are rounded up to a power of two', async () => {
  const entries = await redacted([0, 7, 1025, 3_000_000].map((size) => itemListed('s', 'i', { size })));

  expect(entries.map(({ size }) => size)).toEqual([0, 1024, 2048, 4_194_304]);
});

test('an undeclared field, an unknown class and a word outside its list never pass', async () => {
  catalogue.Novel = { version: 1, subject: 'none', fields: { place: { schema: z.string(), privacy: 'location' } } };
  onTestFinished(() => delete catalogue.Novel);
  const events = [itemListed('s', 'i', { extra: 'SECRET', kind: 'SECRET' }), { type: 'Novel', place: 'SECRET' }];

  expect((await exported(asEntries(events))).text).not.toContain('SECRET');
});
