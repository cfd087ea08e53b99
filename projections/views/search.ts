// Search lives in memory and reads the same state as the conversations, so what is erased there cannot be found here.
import * as z from 'zod';
import { defineList, defineSourceList, type Read } from '../define.ts';
import { foldText, unfoldRange } from '../rules/fold-text.ts';
import { contentOf } from '../rules/item-content.ts';
import { overlayOf } from '../rules/overlay.ts';
import { timelineOf } from '../rules/timeline.ts';
import { trigramFilter, trigramTest } from '../rules/trigrams.ts';
import { contents } from '../state/contents.ts';
import { type ItemKind, records } from '../state/records.ts';

export interface SearchHit {
  readonly source: string;
  readonly designation: string;
  /** Null when the designation itself matched. */
  readonly item: string | null;
  readonly kind: ItemKind | 'designation';
  /** The match with some text around it, on one line. */
  readonly snippet: string;
  /** Where in `snippet` the match starts and ends. */
  readonly match: readonly [number, number];
}

interface Searchable {
  readonly item: string | null;
  readonly kind: SearchHit['kind'];
  readonly text: string;
  readonly folded: string;
}

interface SourceTexts {
  readonly source: string;
  readonly designation: string;
  readonly lastUpdated: number;
  readonly texts: readonly Searchable[];
  readonly trigrams: Uint8Array;
}

function textsOf(read: Read, source: string): SourceTexts[] {
  const { record } = read.source(records, source);
  const { deleted, deletedItems } = overlayOf(read, source);
  if (!record || deleted) return [];
  const { designation, lastUpdated } = record;
  const held = read.source(contents, source);
  const texts: Searchable[] = [{ item: null, kind: 'designation', text: designation, folded: foldText(designation) }];
  for (const place of timelineOf(read, source).reverse()) {
    const content = contentOf(place, held, true);
    const text = content.text ?? content.fileName;
    if (text === null || deletedItems.has(place.uuid)) continue;
    texts.push({ item: place.uuid, kind: place.kind, text, folded: foldText(text) });
  }
  return [{ source, designation, lastUpdated, texts, trigrams: trigramFilter(texts.map(({ folded }) => folded)) }];
}

const searchIndex = defineSourceList({
  name: 'search-index',
  about: 'The folded text of each source, newest first',
  rows: textsOf,
  key: (row) => row.source,
  compare: (a, b) => b.lastUpdated - a.lastUpdated,
});

const CHARS_BEFORE = 30;
const CHARS_AFTER = 110;

function excerpt({ text, folded }: Searchable, word: string): Pick<SearchHit, 'snippet' | 'match'> {
  const found = folded.indexOf(word);
  const [start, end] = unfoldRange(text, found, found + word.length);
  const from = Math.max(0, start - CHARS_BEFORE);
  const before = (from > 0 ? '…' : '') + text.slice(from, start).replace(/^[\udc00-\udfff]/, '');
  const after = text.slice(end, end + CHARS_AFTER).replace(/[\ud800-\udbff]$/, '');
  const snippet = before + text.slice(start, end) + after + (end + CHARS_AFTER < text.length ? '…' : '');
  return { snippet: snippet.replace(/[\n\r\t]/g, ' '), match: [before.length, before.length + end - start] };
}

export const search = defineList({
  name: 'search',
  about: 'Designations, texts and file names that hold every word of `text`, newest conversation first',
  params: z.strictObject({
    text: z.string(),
    limit: z.int().positive().optional(),
    perSource: z.int().positive().optional(),
  }),
  select(read, { text, limit, perSource }): readonly SearchHit[] {
    const words = foldText(text).split(/\s+/).filter(Boolean);
    const hits: SearchHit[] = [];
    if (words[0] === undefined) return hits;
    const mayMatch = trigramTest(words);
    for (const { source, designation, texts, trigrams } of read.view(searchIndex)) {
      if (!mayMatch(trigrams)) continue;
      const earlier = hits.length;
      for (const entry of texts) {
        if (!words.every((word) => entry.folded.includes(word))) continue;
        hits.push({ source, designation, item: entry.item, kind: entry.kind, ...excerpt(entry, words[0]) });
        if (hits.length === limit) return hits;
        if (hits.length - earlier === perSource) break;
      }
    }
    return hits;
  },
  key: (hit) => `${hit.source} ${hit.item}`,
});
