// What both versions of the API share in sending an action.
import { TipdeskError, toError } from '../errors.ts';
import type { Outcome } from './api.ts';

/** Whether a request that failed in this way may have been carried out. */
export const leavesDoubt = ({ code }: TipdeskError): boolean =>
  code !== 'unreachable' && code !== 'sign-in-needed' && code !== 'refused' && code !== 'not-found';

/** Runs a request that changes something, noting in the outcome if its failure leaves that in doubt. */
export async function change<Value>(outcome: Outcome, request: () => Promise<Value>): Promise<Value> {
  try {
    return await request();
  } catch (error) {
    outcome.doubt ||= leavesDoubt(toError(error));
    throw error;
  }
}

export const sourceWrote = (): TipdeskError =>
  new TipdeskError(
    'source-wrote',
    'The source has written since you asked, so nothing was deleted. Read it, then confirm.',
  );

export const sourceGone = (): TipdeskError =>
  new TipdeskError('not-found', 'The source was deleted from the server, so this was not sent.', 404);

export const uuidTaken = (): TipdeskError =>
  new TipdeskError(
    'refused',
    "The server has another item under this reply's id. Its text is kept: send it anew.",
    409,
  );
