import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { generateKey, readMessage } from 'openpgp';
import { expect, onTestFinished, test } from 'vitest';
import { openProfile } from '../../../engine/open.ts';
import { addingKey, editConfig, removingKey } from '../../../engine/profile/edit.ts';
import { readConfig } from '../../../engine/profile/layers.ts';
import { profilePaths } from '../../../engine/profile/paths.ts';
import { conversation } from '../../../projections/views/conversation.ts';
import { decryptText } from '../../../tools/demo-server/encrypt.ts';
import { readAsSource, startDemo, submissionKey } from '../../support/demo.ts';
import { findProgram, suiteNeeding } from '../../support/needs.ts';
import { encrypted } from '../../support/pgp.ts';
import { keyRing } from '../../support/qubes.ts';
import { SUBMISSION_KEY } from '../../support/recording.ts';
import { bytesUnder, tempDir } from '../../support/temp.ts';

const OLD = submissionKey.getFingerprint().toUpperCase();

async function newKey(passphrase) {
  const { privateKey } = await generateKey({ userIDs: [{ name: 'New' }], passphrase, format: 'object' });
  const file = join(tempDir(), 'new.gpg');
  writeFileSync(file, privateKey.write());
  return { file, privateKey, fingerprint: privateKey.getFingerprint().toUpperCase() };
}

function sql({ journal }, work) {
  const database = new Sqlite(journal);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

async function syncedProfile() {
  const demo = await startDemo();
  const source = demo.source();
  await demo.message(source, 'before');
  await demo.file(source, 'old.txt', 'old file');
  const app = await demo.engine();
  await app.sync({ files: true });
  await app.close();
  return { demo, source, app, paths: profilePaths(app.profile) };
}

test('after a rotation the new key alone opens everything, and the old key opens nothing new', async () => {
  const { demo, source, app, paths } = await syncedProfile();
  const { file, privateKey, fingerprint } = await newKey();
  const oldCopy = sql(paths, (database) => database.prepare('SELECT sealed FROM profile_keys').pluck().get());
  await demo.message(source, 'late');
  demo.raw(source, 'message', await encrypted('after', { encryptionKeys: privateKey.toPublic() }));

  expect(await editConfig(paths, await addingKey(paths, file, true))).toEqual({ sealed: [fingerprint], unsealed: [] });
  const both = await app.reopen();
  await both.sync();
  await both.commands.reply({ source: source.uuid, text: 'answer' });
  await both.sync();
  await both.close();
  const reply = [...source.items.values()].find(({ kind }) => kind === 'reply');
  expect([await readAsSource(reply), await decryptText(reply.content, privateKey)]).toEqual(['answer', 'answer']);
  expect((await readMessage({ armoredMessage: `${reply.content}` })).getEncryptionKeyIDs()).toHaveLength(2);

  await expect(removingKey(paths, file)).rejects.toThrow(/Replies go to that key/);
  expect(bytesUnder(paths.directory).includes(oldCopy.subarray(20, 60))).toBe(true);
  expect(await editConfig(paths, await removingKey(paths, SUBMISSION_KEY))).toEqual({ sealed: [], unsealed: [OLD] });
  expect(bytesUnder(paths.directory).includes(oldCopy.subarray(20, 60))).toBe(false);
  const onlyOld = { keys: [SUBMISSION_KEY], replyKey: undefined };
  await expect(openProfile({ profile: app.profile, settings: onlyOld })).rejects.toThrow(/Wrong key/);

  const alone = await app.reopen();
  const items = alone.view(conversation, { source: source.uuid });
  expect(items.map(({ text, fileName }) => text ?? fileName)).toEqual(['before', 'old.txt', 'late', 'after', 'answer']);
  expect(readFileSync(await alone.commands.save({ item: items[1].uuid, directory: tempDir() }), 'utf8')).toBe(
    'old file',
  );
});

test('a change of keys that would lock the profile is refused', async () => {
  const { paths } = await syncedProfile();
  const { file } = await newKey('forgotten');
  await expect(editConfig(paths, { keys: [file] })).rejects.toThrow(/would lock the profile/);
  await expect(editConfig(paths, { keys: ['/nowhere'] })).rejects.toThrow(/does not exist/);
  await expect(removingKey(paths, OLD)).rejects.toThrow(/only key/);
  await expect(editConfig(paths, await addingKey(paths, file, false))).rejects.toThrow(/passphrase/);
  await editConfig(paths, await addingKey(paths, file, false), ['forgotten']);
  await expect(editConfig(paths, await removingKey(paths, OLD))).rejects.toThrow(/passphrase/);
  expect(JSON.parse(readFileSync(paths.config, 'utf8')).keys).toEqual([SUBMISSION_KEY, file]);
});

test('a key that was taken out of the file by hand can still lose its copy', async () => {
  const { paths } = await syncedProfile();
  const [before, { file, fingerprint }] = [readFileSync(paths.config), await newKey()];
  await editConfig(paths, await addingKey(paths, file, false));
  writeFileSync(paths.config, before);
  expect((await editConfig(paths, await removingKey(paths, fingerprint))).unsealed).toEqual([fingerprint]);
});

test.each([
  ['is missing', (paths) => rmSync(paths.journal), /missing or empty/],
  ['is empty', (paths) => writeFileSync(paths.journal, ''), /missing or empty/],
  ['has lost its key', (paths) => sql(paths, (db) => db.exec('DELETE FROM profile_keys')), /lost the profile key/],
  ['has no rows', (paths) => sql(paths, (db) => db.exec('DELETE FROM profile_keys; DELETE FROM events')), /lost the/],
  ['has a damaged key', (paths) => sql(paths, (db) => db.exec("UPDATE profile_keys SET sealed = x'c1'")), /damaged/],
])('a profile whose journal %s never starts afresh, and keeps its files', async (_name, damage, cause) => {
  const { app, paths } = await syncedProfile();
  damage(paths);
  await expect(app.reopen()).rejects.toThrow(cause);
  await expect(app.reopen()).rejects.toThrow(cause);
  expect(readdirSync(paths.files)).toHaveLength(1);
});

suiteNeeding('rotation in a key ring', { gnupg: findProgram('gpg') }, () => {
  test('keys that gpg holds are rotated by their fingerprints', async () => {
    const { file, fingerprint } = await newKey();
    const ring = keyRing(SUBMISSION_KEY, file);
    onTestFinished(ring.remove);
    const demo = await startDemo();
    const paths = profilePaths(await demo.profile({ keys: [], fingerprints: [OLD], gnupgHome: ring.home }));
    await editConfig(paths, await addingKey(paths, fingerprint.toLowerCase().replace(/..../g, '$& '), true));
    expect((await editConfig(paths, await removingKey(paths, OLD))).unsealed).toEqual([OLD]);
    expect(readConfig(paths)).toMatchObject({ fingerprints: [fingerprint], replyKey: fingerprint });
    await expect(demo.engine({ profile: paths.directory })).resolves.toHaveProperty('journal');
  });
});
