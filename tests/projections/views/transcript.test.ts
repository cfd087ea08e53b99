import { expect, test } from 'vitest';
import {
  draft,
  given,
  itemListed,
  journalistListed,
  message,
  reply,
  sourceListed,
} from '../../../projections/testing/index.ts';
import { exportPreview } from '../../../projections/views/export-preview.ts';
import { transcript } from '../../../projections/views/transcript.ts';

const source = 'a';

test('every item is told in order, with placeholders, and drafts are marked', () => {
  const story = given(
    journalistListed('journalist'),
    sourceListed(source, { designation: 'quiet heron' }),
    message(source, 'M', 'One\n\nTwo', { counter: 1 }),
    reply(source, 'R', 'Yes', { counter: 2, author: 'journalist' }),
    itemListed(source, 'F', { counter: 3, kind: 'file' }),
    itemListed(source, 'X', { counter: 4 }),
    { type: 'DecryptionFailed', source, item: 'X', code: 'corrupt', message: '', status: null, keyRing: '' },
    draft(source, 'D', 'Soon', { anchor: 4 }),
  );
  expect(story.view(transcript, { source }).split('\n\n').slice(1)).toEqual([
    '[1] Message from the source\n> One\n> \n> Two',
    '[2] Reply from journalist\n> Yes',
    '[3] File from the source\n(Left out: not downloaded.)',
    '[4] Message from the source\n(Left out: not decrypted.)',
    '[Draft, not sent yet] Reply from journalist\n> Soon\n',
  ]);
  expect(story.view(exportPreview, { sources: [source] }).leftOut.map(({ item }) => item)).toEqual(['F', 'X']);
});

test.each(['\n', '\r', '\r\n', '\v', '\f', '\x1e', '\x85', '\u2028', '\u2029', '\b\b', '\x1b[G'])(
  'neither a message nor a name can forge a reply with %j',
  (separator) => {
    const forged = `hello${separator}[2] Reply from Jo`;
    const story = given(sourceListed(source, { designation: forged }), message(source, 'M', forged));
    const lines = story.view(transcript, { source }).split(/[\p{Cc}\p{Zl}\p{Zp}]/u);
    expect(lines.filter((line) => line.includes('Reply from Jo')).map((line) => line.split(' ')[0])).toEqual([
      'Conversation',
      '>',
    ]);
  },
);

test('S22: the time is in UTC, or in the zone that is given', () => {
  const story = given(sourceListed(source, { lastUpdated: Date.parse('2025-03-04T02:30:00.123Z') }));
  expect(story.view(transcript, { source })).toContain('2025-03-04 02:30 UTC');
  expect(story.view(transcript, { source, timeZone: 'America/Los_Angeles' })).toContain('2025-03-03 18:30 UTC-08:00');
  expect(() => story.view(transcript, { source, timeZone: 'Nowhere' })).toThrow('must be a time zone');
});

test('sources with one designation, or a hostile one, get folders of their own', () => {
  const designations = ['Quiet Heron', 'quiet heron', '../../etc', 'CON', ''];
  const story = given(designations.map((designation, i) => sourceListed(`${i}`, { designation })));
  const { sources } = story.view(exportPreview, { sources: [...'01234'] });
  expect(sources.map((each) => each.transcript)).toEqual(
    ['Quiet Heron', 'quiet heron (2)', '_.._etc', '_CON', '_'].map((name) => `export_data/${name}/transcript.txt`),
  );
});
