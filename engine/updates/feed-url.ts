import * as z from 'zod';
import { isOnion } from '../transport/onion.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** Plain HTTP is allowed only where nobody on the way can change the answer. */
export const feedUrl = z.string().transform((text, context) => {
  const url = URL.parse(text.trim());
  const safe =
    url?.protocol === 'https:' || (url?.protocol === 'http:' && (isOnion(url) || LOOPBACK.test(url.hostname)));
  if (url && safe && !url.username && !url.password) return url.href;
  context.addIssue('must be an https:// URL without a password (http:// only for an onion service or this computer)');
  return z.NEVER;
});
