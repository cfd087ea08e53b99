import fc from 'fast-check';
import { expect, test } from 'vitest';
import { profilePaths } from '../../engine/profile/paths.ts';
import { conversation } from '../../projections/views/conversation.ts';
import { journalists } from '../../projections/views/journalists.ts';
import { sources } from '../../projections/views/sources.ts';
import { startDemo } from '../support/demo.ts';
import { hastyClock } from '../support/hasty-clock.ts';

const talks = (app) => app.view(sources).map(({ uuid }) => app.view(conversation, { source: uuid }));
const texts = (app) =>
  talks(app)
    .flat()
    .map(({ text }) => text);
async function synced(count = 1) {
  const demo = await startDemo();
  for (let n = 0; n < count; n++) await demo.message(demo.source(), 'hello');
  const app = await demo.engine();
  await app.sync();
  return { demo, app };
}
const json = (body) => ({ status: 200, headers: {}, body: JSON.stringify(body) });

test('a replay from the first event equals the live views, erasure included', async () => {
  const step = fc.tuple(fc.constantFrom('message', 'message', 'reply', 'star', 'item', 'source'), fc.nat(1));
  const views = (app) => [app.view(sources), app.view(journalists), talks(app)];
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 8 }), async (steps) => {
      const { demo, app } = await synced(2);
      const { instance } = demo;
      for (const [kind, index] of steps) {
        const source = instance.listedSources()[index];
        if (!source || kind === 'message') await demo.message(source ?? demo.source(), 'more');
        else if (kind === 'reply') await demo.reply(source, 'answer');
        else if (kind === 'star') instance.setStar(source, !source.starred);
        else if (kind === 'source') instance.deleteSource(source);
        else for (const item of [...source.items].slice(0, 1)) instance.deleteItem(item);
        await app.sync();
      }
      await app.commands.signOut();
      const live = views(app);
      expect(views(await app.reopen())).toEqual(live);
    }),
    { numRuns: 4 },
  );
});

test('a hundred unchanged polls add under 50 KB of payload', async () => {
  const { app } = await synced(3);
  const { default: Database } = await import('better-sqlite3');
  const database = new Database(profilePaths(app.profile).journal, { readonly: true });
  const bytes = () => database.prepare('select sum(length(payload)) from events').pluck().get();
  const before = bytes();
  for (let n = 0; n < 100; n++) await app.sync();
  expect(bytes() - before).toBeGreaterThan(0);
  expect(bytes() - before).toBeLessThan(50_000);
  database.close();
});

test('a listing that repeats byte for byte is still compared with a journal that has moved on', async () => {
  const { demo, app } = await synced();
  const [source] = demo.instance.listedSources();
  demo.intercept(new RegExp(`DELETE .*${source.uuid}`), () => json({ message: 'Deleted' }));
  await app.commands.deleteSources({ sources: [source.uuid] });
  await app.sync();
  await app.sync();
  expect([...app.journal.read()].filter(({ type }) => type === 'LateAnswerDropped')).toHaveLength(1);
  expect(app.view(sources)).toEqual([]);
});

test.each(['sources', 'submissions'])(
  'a malformed record among the %s erases nothing and stops nothing',
  async (name) => {
    const { demo, app } = await synced();
    const [source] = demo.instance.listedSources();
    await demo.reply(source, 'answer');
    const { uuid } = name === 'sources' ? source : [...source.items][0];
    demo.intercept(new RegExp(`v1/${name}$`), () => json({ [name]: [{ uuid }] }));
    expect((await app.sync()).error).toBeNull();
    expect(texts(app)).toEqual(['hello', 'answer']);
  },
);

test.each([
  ['fails', () => ({ status: 500, headers: {}, body: '' }), /HTTP 500/],
  ['is cut off', (_request, handle) => ({ ...handle(), cutAfter: 10 }), /connection/i],
  ['is HTML', () => ({ status: 200, headers: {}, body: '<html>' }), /HTML page/],
  ['lacks its list', () => json({}), /without the list/],
])('a listing that %s names the cause and deletes nothing', async (_how, answer, cause) => {
  const demo = await startDemo();
  await demo.message(demo.source(), 'hello');
  const app = await demo.engine({ effects: { clock: hastyClock() } });
  await app.sync();
  demo.intercept(/v1\/sources$/, answer, Infinity);
  expect((await app.sync()).error.message).toMatch(cause);
  expect(texts(app)).toEqual(['hello']);
});
