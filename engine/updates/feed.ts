// One request to the update feed. It shares no connection, token or cookie with the SecureDrop server, goes through
// the SOCKS proxy whenever one is set, and follows no redirect.
import * as z from 'zod';
import { isVersion } from '../../projections/rules/semantic-version.ts';
import type { Release } from '../../projections/views/updates.ts';
import { TipdeskError, toError } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Config } from '../profile/config.ts';
import { DirectTransport } from '../transport/direct.ts';
import type { Answer } from '../transport/transport.ts';

/** Resolves to null if the latest release is not meant for use yet. */
export type Feed = (signal: AbortSignal) => Promise<Release | null>;

/** GitHub refuses a request without a user agent. This one is what any Node program sends. */
const HEADERS = { accept: 'application/json', 'user-agent': 'node' };

const latestRelease = z.object({
  tag_name: z.string().max(limits.releaseTagChars),
  body: z.string().nullish(),
  html_url: z
    .url({ protocol: /^https?$/ })
    .max(limits.releaseUrlChars)
    // Leaves only printable ASCII, so the address reads as what it is.
    .transform((url) => new URL(url).href)
    .nullable()
    .catch(null),
  draft: z.boolean().optional(),
  prerelease: z.boolean().optional(),
});

function parse(body: Buffer): z.output<typeof latestRelease> {
  try {
    return latestRelease.parse(JSON.parse(new TextDecoder().decode(body)));
  } catch {
    throw new TipdeskError('bad-answer', "The feed's answer does not describe a release.");
  }
}

function releaseIn({ status, body: bytes }: Answer): Release | null {
  if (status !== 200) {
    const redirect = status >= 300 && status < 400 ? ', a redirect, which is never followed' : '';
    const code = status >= 500 ? 'server-error' : status === 404 ? 'not-found' : 'refused';
    throw new TipdeskError(code, `The feed answered with HTTP ${status}${redirect}.`, status);
  }
  const { tag_name: tag, body, html_url: url, draft, prerelease } = parse(bytes);
  if (draft || prerelease) return null;
  if (!isVersion(tag)) throw new TipdeskError('bad-answer', "The feed's tag_name is not a version such as 1.2.3.");
  const whole = body ?? '';
  const start = whole.slice(0, limits.changelogChars).replace(/\p{Surrogate}/gu, '');
  return {
    version: tag.replace(/^v/i, ''),
    changelog: whole.length > limits.changelogChars ? `${start}…` : start,
    url,
  };
}

export function feedFor({ updateFeed, proxy }: Pick<Config, 'updateFeed' | 'proxy'>): Feed | undefined {
  if (!updateFeed) return undefined;
  const { origin, pathname, search } = new URL(updateFeed);
  return async (signal) => {
    const transport = new DirectTransport(origin, { socks: proxy });
    const bounds = { timeoutMs: limits.requestMs, maxBytes: limits.answerBytes, signal };
    try {
      return releaseIn(await transport.send({ method: 'GET', path: pathname + search, headers: HEADERS, ...bounds }));
    } catch (thrown) {
      // To a journalist, "the server" is SecureDrop.
      const { code, message, status } = toError(thrown);
      throw new TipdeskError(code, message.replace(/\b(the) server\b/gi, '$1 feed'), status);
    } finally {
      transport.close();
    }
  };
}
