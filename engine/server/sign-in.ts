import * as z from 'zod';
import { TipdeskError } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Transport } from '../transport/transport.ts';
import type { Api } from './api.ts';
import { badAnswer, Http, jsonOf, type Witness } from './http.ts';
import { V1 } from './paths.ts';
import { V1Api } from './v1/api.ts';
import { detectV2, PREFER } from './v2/api.ts';
import { uuid } from './values.ts';

export interface Credentials {
  readonly username: string;
  readonly passphrase: string;
  readonly code: string;
}

/** One sign-in. The token exists only inside it. */
export interface Connection {
  readonly journalist: string;
  readonly http: Http;
  readonly api: Api;
  /** Resolves to whether the server is known to have ended the token. */
  revoke(): Promise<boolean>;
}

const tokenAnswer = z.object({ token: z.string().regex(/^[\x21-\x7e]{1,4096}$/), journalist_uuid: uuid });

const REFUSED =
  'Sign-in refused: the user name, passphrase or one-time code is wrong, or the code was used before. ' +
  'Wait for a new code; after five tries, wait a full minute. If it goes on, check the server URL.';

export async function signIn(transport: Transport, credentials: Credentials, witness: Witness): Promise<Connection> {
  const { username, passphrase, code } = credentials;
  // The server answers 500 to these, which would pass for a fault of its own.
  if ([...passphrase].length > limits.passphraseChars) {
    throw new TipdeskError(
      'sign-in-refused',
      `Sign-in refused: a passphrase has at most ${limits.passphraseChars} characters.`,
    );
  }
  const json = { username, passphrase, one_time_code: code.replace(/\s/g, '') };
  const answer = await new Http(transport, PREFER).send('POST', `${V1}/token`, { json });
  // The API refuses in JSON. An HTML page comes from a web server or proxy that never looked at the credentials.
  const isPage = answer.headers['content-type']?.includes('html');
  if (answer.status === 403 && !isPage) throw new TipdeskError('sign-in-refused', REFUSED, 403);
  if ([403, 404, 405].includes(answer.status)) {
    throw badAnswer(
      `HTTP ${answer.status} for the sign-in: there is no SecureDrop Journalist API at this URL`,
      answer.status,
    );
  }
  const body = jsonOf(answer);
  const token = tokenAnswer.safeParse(body);
  if (!token.success) throw badAnswer('an answer to the sign-in that holds no token', answer.status);

  const headers = { ...PREFER, authorization: `Token ${token.data.token}` };
  const http = new Http(transport, headers, witness);
  return {
    journalist: token.data.journalist_uuid,
    http,
    api: (await detectV2(http, body)) ?? new V1Api(http),
    revoke: () =>
      new Http(transport, headers).send('POST', `${V1}/logout`, { timeoutMs: limits.signOutMs }).then(
        ({ status }) => status === 200 || status === 403,
        () => false,
      ),
  };
}
