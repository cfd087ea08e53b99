// A deleted reply's uuid is free again, so "the server does not have it" cannot tell a reply that never arrived from
// one that arrived and was deleted. The counters can: each is handed out once, and only v1 says how many have been.
import { TipdeskError } from '../../errors.ts';
import { badAnswer, type Http, jsonOf } from '../http.ts';
import { sourcePath } from '../paths.ts';
import { fetchCollection } from './listing.ts';
import { replies, source as sourceRecord, submissions } from './records.ts';

/** Fails with `unconfirmed` if some counter may have gone to an earlier try of a reply that the server now lacks. */
export async function ensureNeverStored(
  http: Http,
  source: string,
  accountedFor: (counter: number) => boolean,
  signal: AbortSignal,
): Promise<void> {
  const answer = await http.send('GET', sourcePath(source), { signal });
  if (answer.status === 404) return;
  const issued = sourceRecord.safeParse(jsonOf(answer)).data?.issued;
  if (typeof issued !== 'number') throw badAnswer('a malformed source record', answer.status);
  const unexplained = (listed: ReadonlySet<number>): boolean => {
    for (let counter = issued; counter > 0; counter--) if (!listed.has(counter) && !accountedFor(counter)) return true;
    return false;
  };
  const listed = new Set<number>();
  for (const collection of [submissions, replies]) {
    if (!unexplained(listed)) return;
    const { records } = await fetchCollection(http, sourcePath(source), collection, signal);
    for (const { counter } of records) listed.add(counter);
  }
  if (!unexplained(listed)) return;
  throw new TipdeskError(
    'unconfirmed',
    'This reply may have arrived and then been deleted by a colleague, so it was not sent again. Retry to send it anyway.',
  );
}
