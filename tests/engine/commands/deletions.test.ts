import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { views } from '../../../projections/registry.ts';
import { startDemo } from '../../support/demo.ts';
import { filesUnder } from '../../support/temp.ts';

/** A source with a message, a whole file, a download still running, a failed draft and a composition. */
async function crowded() {
  const demo = await startDemo();
  const source = demo.source();
  await demo.message(source, 'marzipan '.repeat(2000));
  await demo.file(source, 'whole.txt', 'content');
  const app = await demo.engine();
  await app.sync({ files: true });
  demo.refuseNextReply();
  await app.commands.reply({ source: source.uuid, text: 'marzipan draft' });
  await app.commands.compose({ source: source.uuid, text: 'marzipan composition' });
  const partial = await demo.file(source, 'partial.bin', randomBytes(50_000));
  await app.sync();
  demo.intercept(/download/, (_request, handle) => ({ ...handle(), cutAfter: 20_000, stall: true }));
  await app.commands.download({ items: [partial.uuid] });
  const paths = profilePaths(app.profile);
  await expect.poll(() => filesUnder(paths.files).length).toBe(2);
  return { app, paths, commands: app.commands, server: demo.instance, source, items: [...source.items] };
}

const uuids = (items) => items.map(({ uuid }) => uuid);

test.each([
  ['a source deleted here', 0, ({ commands, source }) => commands.deleteSources({ sources: [source.uuid] })],
  ['a conversation deleted here', 0, ({ commands, source }) => commands.deleteConversation({ source: source.uuid })],
  ['items deleted here', 2, ({ commands, items }) => commands.deleteItems({ items: uuids(items) })],
  ['a source deleted elsewhere', 0, ({ server, source }) => server.deleteSource(source)],
  ['a conversation deleted elsewhere', 2, ({ server, source }) => server.deleteConversation(source)],
])('erasing %s leaves no byte and no file while the engine runs', async (_what, unsentKept, remove) => {
  const scene = await crowded();
  const { app, paths } = scene;
  const database = new Sqlite(paths.journal, { readonly: true });
  onTestFinished(() => void database.close());
  const rows = () => database.prepare('SELECT position, payload FROM events').all();
  const before = rows();
  await remove(scene);
  await app.sync();

  const left = new Set(rows().map(({ position }) => position));
  const removed = before.filter(({ position }) => !left.has(position));
  expect(removed.length).toBeGreaterThan(5);
  const disk = Buffer.concat([paths.journal, `${paths.journal}-wal`].map((path) => readFileSync(path)));
  // A long row is split across pages, so look for pieces of it.
  const onDisk = ({ payload }) =>
    Array.from({ length: payload.length >> 4 }, (_, i) => payload.subarray(i * 16, i * 16 + 16)).some((piece) =>
      disk.includes(piece),
    );
  expect(rows().every(onDisk)).toBe(true);
  expect(removed.filter(onDisk).map(({ position }) => position)).toEqual([]);
  expect(filesUnder(paths.files)).toEqual([]);
  const source = scene.source.uuid;
  const unsent = app.view(views.outbox).length + (app.view(views.source, { source })?.composition ? 1 : 0);
  expect(unsent).toBe(unsentKept);
  expect(app.view(views.conversation, { source }).filter(({ counter }) => counter !== null)).toEqual([]);
});
