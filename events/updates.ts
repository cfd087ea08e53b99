// Update notices: the journalist's consent, and each look at the feed.
import { event } from './define.ts';
import { count, flag, nullable, text } from './fields.ts';
import { problem } from './problems.ts';

export const updateEvents = {
  /** Recorded only until the question about update checks is due. */
  InboxLaunched: event(1, 'none', {}),
  UpdateChecksChosen: event(1, 'none', { enabled: flag }),
  /** Durable before the request leaves, so a try that a crash cuts off counts too. */
  UpdateCheckStarted: event(1, 'none', {}),
  /** The clock was found to be behind the last try, so the wait starts again from here. */
  UpdateCheckPostponed: event(1, 'none', {}),
  /** `version` is null if the feed's release is a draft or a prerelease. */
  UpdateFeedRead: event(1, 'none', { version: nullable(text), changelog: text, url: nullable(text) }),
  /** It carries the count, so that retention can remove the failures before it. */
  UpdateCheckFailed: event(1, 'none', { ...problem, inARow: count }),
};
