// Each fault is staged with the demo server, and then found in the redacted file with nothing else at hand.
import { expect, test } from 'vitest';
import { failure } from '../../../tools/demo-server/api/exchange.ts';
import { check } from '../../../tools/journal/check.ts';
import { explain } from '../../../tools/journal/explain.ts';
import { readJournalFile } from '../../../tools/journal/reader.ts';
import { startDemo } from '../../support/demo.ts';
import { newPath } from '../../support/journals.ts';

async function synced() {
  const demo = await startDemo({ api: 'v1' });
  const source = demo.source('quiet heron');
  await demo.message(source, 'Are you there?');
  await demo.message(demo.source('loud wren'), 'Hello');
  const app = await demo.engine();
  await app.sync();
  async function diagnose() {
    const path = newPath();
    const { sources } = await app.commands.exportJournal({ path, source: source.uuid });
    const file = await readJournalFile(path);
    const told = (id) => {
      const { story, now } = explain(file.entries, id);
      return [...story.map(({ text }) => text), ...now].join(' ');
    };
    return { ...check(file), pseudonym: sources[0].pseudonym, told };
  }
  return { demo, source, app, diagnose };
}

test("a reply's lost answer", async () => {
  const { demo, source, app, diagnose } = await synced();
  void demo.intercept(/^POST .*replies/, (_, handle) => handle() && 'drop');
  await app.commands.reply({ source: source.uuid, text: 'Yes' });
  await app.sync();

  const { anomalies, notes, pseudonym, told } = await diagnose();
  expect(anomalies).toEqual([]);
  expect(notes).toMatchObject([{ kind: 'lost-answer', source: pseudonym }]);
  expect(told(notes[0].id)).toMatch(/connection-lost.*may have acted.*counter 2.*holds the reply once/);
});

test('a stale listing after a deletion', async () => {
  const { demo, source, app, diagnose } = await synced();
  let stale = null;
  void demo.intercept(/^GET \S*sources$/, (_, handle) => {
    stale = handle();
    return stale;
  });
  await demo.message(source, 'Delete this');
  await app.sync();
  await app.commands.deleteSources({ sources: [source.uuid] });
  await app.sync();
  void demo.intercept(/^GET \S*sources$/, () => stale);
  await app.sync();

  const { anomalies, pseudonym, told } = await diagnose();
  expect(anomalies).toMatchObject([
    { kind: 'listed-after-deletion', id: pseudonym, message: expect.stringContaining('old list') },
  ]);
  expect(told(pseudonym)).toMatch(/confirmed its deletion.*was dropped.*No view shows it/);
});

test('an action that is refused every time', async () => {
  const { demo, source, app, diagnose } = await synced();
  void demo.intercept(/^POST .*replies/, () => failure(500, 'No.'), Infinity);
  await app.commands.reply({ source: source.uuid, text: 'Yes' });
  await app.commands.reply({ source: source.uuid, text: 'Still here' });
  await app.sync();

  const { anomalies, pseudonym, told } = await diagnose();
  expect(anomalies).toMatchObject([{ kind: 'looping-action', source: pseudonym }]);
  expect(told(anomalies[0].id)).toMatch(/(server-error, HTTP 500.*){3}waits for its next try/);
});
