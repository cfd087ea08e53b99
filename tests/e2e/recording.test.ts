import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../engine/channel/connect.ts';
import { cliFor } from '../support/cli.ts';
import { expected, recordedServer, SUBMISSION_KEY } from '../support/recording.ts';
import { bytesUnder, filesUnder, tempDir } from '../support/temp.ts';

const SYNC = [['sync', '--user', 'nbly', '--files'], { input: 'a passphrase\n123456\n' }];
const byUuid = (a, b) => a.uuid.localeCompare(b.uuid);

async function newProfile(server) {
  const tipdesk = cliFor(join(tempDir(), 'profile'));
  await tipdesk.ok(['init', '--server', server.url, '--key', SUBMISSION_KEY]);
  return tipdesk;
}

/** The source encrypted these to the submission key before sending, and expected.json holds them as received. */
const OPENED = {
  'armored-pgp': (item) => ({ text: 'This inner text was encrypted by the source.', textAsReceived: item.plaintext }),
  'pgp-file': (item) => ({
    fileName: 'secret.txt',
    size: 37,
    fileNameAsReceived: item.gzip_name,
    sizeAsReceived: item.size,
  }),
};

function contentOf(item) {
  if (item.label in OPENED) return { innerLayers: 1, ...OPENED[item.label](item) };
  if (!item.decryptable) return { text: null, fileName: null };
  return item.kind === 'file'
    ? { text: null, fileName: item.gzip_name ?? `file-${item.counter}`, size: item.size }
    : { text: item.plaintext, textAsReceived: null, fileName: null };
}

async function clientOf({ profile }) {
  const client = await connect({ profile });
  onTestFinished(() => client.close());
  return client;
}

const asShown = (item) => ({
  uuid: item.uuid,
  kind: item.kind,
  counter: item.counter,
  state: item.decryptable ? 'ready' : 'decryption-failed',
  seenBy: item.seen_by,
  author: item.author_uuid ?? null,
  deletedBySource: item.deleted_by_source ?? false,
  ...contentOf(item),
});

test("syncing at each of the real server's checkpoints gives exactly what was submitted", async () => {
  const server = await recordedServer();
  const tipdesk = await newProfile(server);
  const client = await clientOf(tipdesk);

  for (const checkpoint of expected.checkpoints) {
    server.checkpoint = checkpoint.name;
    await tipdesk.ok(...SYNC);

    expect((await client.read('journalists')).toSorted(byUuid)).toMatchObject(
      checkpoint.users.toSorted(byUuid).map((user) => ({
        uuid: user.uuid,
        username: user.username,
        firstName: user.first_name,
        lastName: user.last_name,
      })),
    );
    expect((await client.read('sources')).toSorted(byUuid)).toMatchObject(
      checkpoint.sources.toSorted(byUuid).map((source) => ({
        uuid: source.uuid,
        designation: source.journalist_designation,
        starred: source.is_starred,
        fingerprint: source.key_fingerprint,
      })),
    );
    for (const source of checkpoint.sources) {
      const items =
        checkpoint === expected.checkpoints.at(-1)
          ? (await tipdesk.json('show', source.journalist_designation)).items
          : await client.read('conversation', { source: source.uuid });
      expect(items, `${checkpoint.name}: ${source.label}`).toMatchObject(source.conversation.map(asShown));
    }
  }

  const downloads = server.requests.filter((request) => request.endsWith('/download'));
  expect(downloads).toEqual([...new Set(downloads)]);
  expect(server.requests.at(-1)).toBe('POST /api/v1/logout');
});

test('saved files have the names and bytes that the source uploaded', async () => {
  const tipdesk = await newProfile(await recordedServer('submitted'));
  await tipdesk.ok(...SYNC);
  const files = expected.checkpoints[1].sources
    .flatMap((source) => source.conversation)
    .filter(({ kind, decryptable }) => kind === 'file' && decryptable);
  const { api } = await clientOf(tipdesk);

  expect(files).toHaveLength(9);
  for (const file of files) {
    const path = await api.save({ item: file.uuid, directory: tempDir(), asReceived: true });
    expect(basename(path)).toBe(asShown(file).fileNameAsReceived ?? asShown(file).fileName);
    expect(createHash('sha256').update(readFileSync(path)).digest('hex')).toBe(file.sha256);
  }
});

test("a profile is its owner's alone, and its bytes give nothing away", async () => {
  const tipdesk = await newProfile(await recordedServer('replied'));
  await tipdesk.ok(...SYNC);
  const { sources, users } = expected.checkpoints[2];
  const items = sources.flatMap((source) => source.conversation);
  const memo = items.find(({ label }) => label === 'plain-name');
  const saved = (await tipdesk.ok(['save', memo.uuid, '--to', tempDir()])).stdout.trimEnd();
  const secrets = [
    ...sources.flatMap((source) => [source.journalist_designation, source.uuid]),
    ...items.flatMap((item) => [item.uuid, item.server_filename, item.plaintext?.slice(0, 16), item.gzip_name]),
    ...users.map((user) => user.last_name),
    readFileSync(saved, 'utf8').slice(0, 16),
    'a passphrase',
  ].filter((secret) => secret?.length > 5);

  const bytes = bytesUnder(tipdesk.profile);
  expect(secrets.filter((secret) => bytes.includes(secret))).toEqual([]);
  expect(statSync(tipdesk.profile).mode & 0o777).toBe(0o700);
  expect(new Set(filesUnder(tipdesk.profile).map((path) => statSync(path).mode & 0o777))).toEqual(new Set([0o600]));
});
