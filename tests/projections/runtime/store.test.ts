import fc from 'fast-check';
import { expect, test } from 'vitest';
import { views } from '../../../projections/registry.ts';
import { given, itemErased, message, sourceErased, sourceListed } from '../../../projections/testing/index.ts';

const anyEvents = fc
  .tuple(fc.constantFrom('a', 'b', 'c'), fc.integer({ min: 1, max: 4 }), fc.boolean())
  .chain(([source, n, starred]) =>
    fc.constantFrom(
      sourceListed(source, { lastUpdated: n, starred }),
      message(source, `${source}${n}`, `text ${n}`, { counter: n }),
      { type: 'ReplyQueued', source, item: `${source}r${n}`, owner: 'me', text: 'text', anchor: n, issued: n },
      { type: 'StarQueued', source, action: `${source}s${n}`, owner: 'me', starred },
      { type: 'SignedIn', journalist: starred ? 'me' : 'you', api: 'v1' },
      { type: 'SignedOut' },
      itemErased(source, `${source}${n}`, n),
      sourceErased(source),
    ),
  );

test('views kept up to date equal views computed afresh, in any batching', () => {
  const watched = [[views.sources], [views.outbox], [views.status], [views.search, { text: 'text' }]];
  fc.assert(
    fc.property(fc.array(fc.array(anyEvents), { size: 'medium', maxLength: 15 }), (batches) => {
      const story = given();
      const latest = [];
      for (const [i, [view, params]] of watched.entries()) {
        story.store.observe(view, params).subscribe((value) => latest.splice(i, 1, value));
      }
      for (const batch of batches) story.and(...batch);

      const fresh = given(...batches.flat());
      expect(latest).toEqual(watched.map(([view, params]) => fresh.view(view, params)));
    }),
  );
});

test('a transaction emits once, and only the row that changed is a new object', () => {
  const story = given(sourceListed('a'), sourceListed('b'), sourceListed('c'));
  const seen = [];
  story.store.observe(views.sources).subscribe((rows) => seen.push(rows));

  story.and(sourceListed('b', { starred: true }), message('b', 'i', 'hello'));
  story.and(sourceListed('a'));

  expect(seen).toHaveLength(2);
  expect(seen[1].filter((row) => !seen[0].includes(row))).toMatchObject([{ uuid: 'b' }]);
});
