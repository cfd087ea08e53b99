// A whole demo: new keys, two accounts, the invented conversations, the API and the source's page.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateKey } from 'openpgp';
import { systemCode, TipdeskError } from '../../engine/errors.ts';
import { createProfile } from '../../engine/profile/create.ts';
import { routesFor } from './api/v2.ts';
import { type Account, totpCode } from './model/accounts.ts';
import { Instance } from './model/instance.ts';
import { sourcePage } from './page/source-page.ts';
import { seed } from './seed.ts';
import { DemoServer, type ServerOptions } from './server.ts';
import { KEY_DATE, SourceDesk } from './source-desk.ts';

export interface Demo {
  readonly instance: Instance;
  readonly server: DemoServer;
  readonly journalist: Account;
  /** The private submission key. */
  readonly keyFile: string;
  /** With a code that is valid now and that the server will not refuse as used. */
  credentials(): { username: string; passphrase: string; code: string };
  /** Creates a profile for this server inside the demo's folder, and returns its path. */
  createProfile(): Promise<string>;
}

const PASSPHRASE = 'demo';
const CODE_PERIOD_MS = 30_000;

/** Everything is written under `directory`, which the caller removes after closing the server. */
export async function startDemo(
  directory: string,
  { v1Only, ...options }: Pick<ServerOptions, 'port' | 'switches'> & { readonly v1Only?: boolean } = {},
): Promise<Demo> {
  const { privateKey, publicKey } = await generateKey({
    type: 'rsa',
    rsaBits: 2048,
    userIDs: { name: 'Tipdesk demo' },
    date: KEY_DATE,
    format: 'object',
  });
  const keyFile = join(directory, 'submission.sec.asc');
  writeFileSync(keyFile, privateKey.armor(), { mode: 0o600 });
  const store = join(directory, 'store');
  mkdirSync(store, { mode: 0o700 });

  let rewoundMs = 0;
  const rewind = (ms: number): void => {
    rewoundMs = ms;
  };
  const instance = new Instance({ now: () => Date.now() - rewoundMs });
  const add = (username: string, firstName: string, lastName: string): Account =>
    instance.accounts.add({ username, firstName, lastName, passphrase: PASSPHRASE });
  const journalist = add('journalist', 'Demo', 'Journalist');
  const accounts = { journalist, nightdesk: add('nightdesk', 'Night', 'Desk') };
  const desk = new SourceDesk(instance, publicKey, store);
  const [example] = await seed({ instance, desk, submissionKey: publicKey, accounts, rewind });

  const page = sourcePage(desk, { directory: store, exampleCodename: example?.codename });
  const server = await new DemoServer(instance, { routes: routesFor[v1Only ? 'v1' : 'v2'], ...options, page })
    .listen()
    .catch((error: unknown) => {
      const cause = systemCode(error) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${systemCode(error)})`;
      throw new TipdeskError('refused', `Port ${options.port ?? 0} ${cause}. Choose another with --port.`);
    });
  return {
    instance,
    server,
    journalist,
    keyFile,
    credentials() {
      const current = totpCode(journalist, Date.now());
      const code = current === journalist.lastCode ? totpCode(journalist, Date.now() + CODE_PERIOD_MS) : current;
      return { username: journalist.username, passphrase: journalist.passphrase, code };
    },
    async createProfile() {
      const profile = join(directory, 'profile');
      await createProfile(profile, { server: server.url, keys: [keyFile] });
      return profile;
    },
  };
}
