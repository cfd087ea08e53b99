// A running demo server with the recording's keys, and profiles that point at it. All of it ends with the test.
//
//   const demo = await startDemo();
//   const source = demo.source('quiet heron');
//   await demo.message(source, 'Hello');
//   const app = await demo.engine();          // or: const tipdesk = await demo.cli(); await tipdesk.sync();
//   await app.sync();
//   app.view(conversation, { source: source.uuid });
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decryptKey, readKey, readPrivateKey } from 'openpgp';
import { onTestFinished } from 'vitest';
import { LocalCipher } from '../../engine/crypto/local-cipher.ts';
import { openProfile } from '../../engine/open.ts';
import { createProfile } from '../../engine/profile/create.ts';
import { readConfig } from '../../engine/profile/layers.ts';
import { profilePaths } from '../../engine/profile/paths.ts';
import { status } from '../../projections/views/status.ts';
import { routesFor } from '../../tools/demo-server/api/v2.ts';
import { decryptText, encryptFile, encryptText, sourceKeyOf, storeFile } from '../../tools/demo-server/encrypt.ts';
import { checkTotp } from '../../tools/demo-server/model/accounts.ts';
import { Instance } from '../../tools/demo-server/model/instance.ts';
import { DemoServer } from '../../tools/demo-server/server.ts';
import { TEST_API } from './api.ts';
import { cliFor } from './cli.ts';
import { recordingPath, SUBMISSION_KEY } from './recording.ts';
import { tempDir } from './temp.ts';

const keyFile = (name) => readFileSync(recordingPath(`keys/${name}`), 'utf8');
export const submissionKey = await readKey({ armoredKey: keyFile('submission.pub.asc') });
const sourcePublicKey = await readKey({ armoredKey: keyFile('source.pub.asc') });
export const SOURCE_KEY = sourceKeyOf(sourcePublicKey);

let sourceSecretKey = null;

/** A reply's text as its source reads it. */
export async function readAsSource({ content }) {
  sourceSecretKey ??= readPrivateKey({ armoredKey: keyFile('source.sec.asc') }).then((privateKey) =>
    decryptKey({ privateKey, passphrase: keyFile('source.passphrase.txt') }),
  );
  return decryptText(content, await sourceSecretKey);
}

/** An engine on this thread. `options` are openProfile's. `threads` decrypts in worker threads, as the product does. */
async function openEngine(demo, profile, { threads = false, ...options } = {}) {
  const config = readConfig(profilePaths(profile));
  const cipher = threads ? undefined : new LocalCipher({ config, passphrases: options.passphrases ?? [] });
  const { engine, journal, close } = await openProfile({
    profile,
    ...options,
    effects: { cipher, ...options.effects },
  });
  onTestFinished(close);
  const { commands, store } = engine;
  const signIn = (account) => commands.signIn({ ...demo.credentials(account), sync: false });
  return {
    profile,
    engine,
    journal,
    commands,
    store,
    close,
    signIn,
    view: (...args) => store.view(...args),
    /** Signs in unless it is, and syncs. */
    async sync({ files = false } = {}) {
      if (!store.view(status).signedIn) await signIn();
      return commands.sync({ files });
    },
    /** Closes this engine and returns a new one on the same profile. */
    async reopen(changed = {}) {
      await close();
      return openEngine(demo, profile, { threads, ...options, ...changed });
    },
  };
}

/** `now` and `random` go to the model, `api` is the newest that it speaks, and the rest (`switches`, `routes`, `page`) to the server. */
export async function startDemo({ now, random, api = TEST_API, ...serverOptions } = {}) {
  const issued = new Set();
  const checkCode = (account, code, time) => issued.has(code) || checkTotp(account, code, time);
  const instance = new Instance({ now, random, checkCode });
  const journalist = instance.accounts.add({ username: 'journalist', firstName: 'Jo', lastName: 'March' });
  const colleague = instance.accounts.add({ username: 'colleague', firstName: 'Lois', lastName: 'Lane' });
  const server = await new DemoServer(instance, { routes: routesFor[api], ...serverOptions }).listen();
  onTestFinished(() => server.close());

  const demo = {
    url: server.url,
    instance,
    server,
    journalist,
    colleague,

    /** Listed once it has submitted. `{ key: null }` makes it keyless. */
    source: (designation = `source ${instance.sources.size + 1}`, more = {}) =>
      instance.addSource({ designation, key: SOURCE_KEY, ...more }),
    message: async (source, text) => instance.submit(source, 'message', await encryptText(text, [submissionKey])),
    /** `name` goes into the gzip header as it is. Content that comes as an iterable of chunks is kept on disk. */
    async file(source, name, content) {
      const whole = typeof content === 'string' || content instanceof Uint8Array;
      const ciphertext = encryptFile(whole ? [Buffer.from(content)] : content, name ?? '', submissionKey);
      const stored = await (whole ? buffer(ciphertext) : storeFile(ciphertext, join(tempDir(), 'ciphertext')));
      return instance.submit(source, 'file', stored);
    },
    raw: (source, kind, ciphertext) =>
      kind === 'reply'
        ? instance.reply(source, colleague, Buffer.from(ciphertext))
        : instance.submit(source, kind, Buffer.from(ciphertext)),
    reply: async (source, text, author = colleague) =>
      instance.reply(source, author, await encryptText(text, [sourcePublicKey, submissionKey])),

    /** Good for one sign-in, however many came before. */
    credentials(account = journalist) {
      const code = String(100_000 + issued.size);
      issued.add(code);
      account.attempts = [];
      return { username: account.username, passphrase: account.passphrase, code };
    },

    /** The requests so far as "METHOD /path", or those that match. */
    requests: (pattern = /./) =>
      server.requests.map(({ method, path }) => `${method} ${path}`).filter((line) => pattern.test(line)),
    /** Intercepts the next `times` requests whose "METHOD /path" matches. Resolves when the last of them arrives. */
    intercept(pattern, intercept, times = 1) {
      const earlier = server.intercept;
      let left = times;
      return new Promise((resolve) => {
        server.intercept = (request, handle) => {
          if (left === 0 || !pattern.test(`${request.method} ${request.path}`)) return earlier?.(request, handle);
          if (--left === 0) resolve(request);
          return intercept(request, handle);
        };
      });
    },

    /** Takes the armor off the next reply on its way in, so that either API refuses it for good. */
    refuseNextReply() {
      const earlier = server.intercept;
      let done = false;
      server.intercept = (request, handle) => {
        const body = String(request.body);
        if (done || !body.includes('-----BEGIN')) return earlier?.(request, handle);
        done = true;
        return handle({ ...request, body: body.replace('-----BEGIN', '') });
      };
    },

    /** The folder of a new profile. */
    async profile(settings = {}) {
      const profile = join(tempDir(), 'profile');
      await createProfile(profile, { server: server.url, keys: [SUBMISSION_KEY], ...settings });
      return profile;
    },
    engine: async ({ profile, settings, ...options } = {}) =>
      openEngine(demo, profile ?? (await demo.profile(settings)), options),
    /** What cliFor gives, and `sync(...flags)`, which signs in and returns status and output. */
    async cli({ profile, settings } = {}) {
      const tipdesk = cliFor(profile ?? (await demo.profile(settings)));
      const sync = (...flags) => {
        const { username, passphrase, code } = demo.credentials();
        return tipdesk.run(['sync', '--user', username, ...flags], { input: `${passphrase}\n${code}\n` });
      };
      return { ...tipdesk, sync };
    },
  };
  return demo;
}
