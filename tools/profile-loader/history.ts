// A newsroom's years as events: many accounts, some deleted; awkward designations; several scripts; stray items.
import { type Random, randomUuid } from '../../engine/effects.ts';
import type { Event } from '../../events/index.ts';
import {
  draft,
  itemListed,
  journalistListed,
  message,
  reply,
  signedIn,
  sourceListed,
} from '../../projections/testing/builders.ts';

const ITEMS_A_SOURCE = 12;
const ACCOUNTS = 40;
const DELETED_ACCOUNTS = 5;
const FIRST_WORDS = ["bird's-eye", 'dark-haired', 'quiet', "o'clock", 'half-lit', 'naïve', 'woven', 'brisk'];
const SECOND_WORDS = ["shoot-'em-up", 'lost-and-found', 'heron', "miller's-thumb", 'ledger', 'façade', 'kiln'];
const NAMES = ['Zoë', '美玲', "O'Neill", 'ليلى', 'Núñez-Ødegård', 'Дарина', null];
const TEXTS = [
  'The invoices were split so that none reached the limit for a tender.',
  '\ufeffFirst line.\r\nSecond line, after a byte order mark.\r\n',
  '合同是在招标之前签的，我有会议记录。',
  'لدي مستندات عن العقد، ولا أستطيع التحدث بالهاتف.',
  'Кошторис змінили вже після голосування.',
  "It's <b>not</b> what they said; ask for the 'side letter' 🙂",
];

const nth = <Value>(list: readonly Value[], n: number): Value => list[n % list.length] as Value;

/** One transaction at a time, for `sourceCount` sources of twelve items each. */
export function* newsroomHistory(sourceCount: number, random: Random): Iterable<Event[]> {
  const uuid = (): string => randomUuid(random);
  const accounts = Array.from({ length: ACCOUNTS }, uuid);
  const me = nth(accounts, ACCOUNTS - 1);
  yield [
    signedIn(me),
    ...accounts.map((id, n) =>
      journalistListed(id, { username: `desk ${n}`, firstName: nth(NAMES, n), lastName: nth(NAMES, 3 * n + 1) }),
    ),
  ];

  for (let n = 0; n < sourceCount; n++) {
    const source = uuid();
    const designation = `${nth(FIRST_WORDS, n)} ${nth(SECOND_WORDS, n)}`;
    const lastUpdated = Date.UTC(2024, 0, 1) + n * 3_600_000;
    const events = [sourceListed(source, { designation, lastUpdated, starred: n % 9 === 0 })];
    for (let counter = 1; counter <= ITEMS_A_SOURCE; counter++) {
      const [text, author] = [`${nth(TEXTS, n + counter)} (${n}.${counter})`, nth(accounts, n + counter)];
      const seen = counter < ITEMS_A_SOURCE || n % 4 > 0;
      const fields = { counter, read: seen, seenBy: seen ? [author] : [] };
      if (counter % 3 === 2)
        events.push(...reply(source, uuid(), text, { ...fields, author: n % 50 === 1 ? null : author }));
      else if (counter === 4) events.push(itemListed(source, uuid(), { ...fields, kind: 'file', size: 250_000 }));
      else events.push(...message(source, uuid(), text, fields));
    }
    if (n % 100 === 0) {
      events.push(
        draft(source, uuid(), 'Not sent yet.', { owner: me, anchor: ITEMS_A_SOURCE, issued: ITEMS_A_SOURCE }),
      );
      events.push({ type: 'CompositionSaved', source, item: uuid(), owner: me, text: 'Half a thought' });
      // An item whose source is never listed.
      events.push(...message(uuid(), uuid(), 'This belongs to no conversation.'));
    }
    yield events;
  }
  const erasures = accounts
    .slice(0, DELETED_ACCOUNTS)
    .map((journalist): Event => ({ type: 'JournalistErased', journalist }));
  yield [...erasures, { type: 'SyncFinished', askedAt: 0, requests: 1, durationMs: 900 }, { type: 'SignedOut' }];
}
