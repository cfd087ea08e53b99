// What each figure is compared with.
import { execFileSync, execSync } from 'node:child_process';
import { constants, generateKeyPairSync, privateDecrypt, randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { systemRandom } from '../../engine/effects.ts';
import { Journal } from '../../engine/journal/journal.ts';
import { openJournalDatabase } from '../../engine/journal/upgrade.ts';
import { ciphertexts, KEY_FILE, largeFile } from './corpus.ts';
import { elapsedMs, repeat } from './stopwatch.ts';

/** One bare private operation on this thread. */
export async function rsaMs(): Promise<number> {
  const { privateKey: key } = generateKeyPairSync('rsa', { modulusLength: 4096 });
  const block = Buffer.concat([Buffer.of(0), randomBytes(511)]);
  return (await repeat(500, () => privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, block))).medianMs;
}

/** A key ring that holds the submission key, for the length of `work`. */
export async function withKeyRing<Value>(folder: string, work: (home: string) => Promise<Value>): Promise<Value> {
  const home = join(folder, 'gnupg');
  mkdirSync(home, { mode: 0o700 });
  execFileSync('gpg', ['--homedir', home, '--batch', '--import', KEY_FILE], { stdio: 'ignore' });
  return work(home).finally(() => execFileSync('gpgconf', ['--homedir', home, '--kill', 'all']));
}

export async function gpgProcessMs(home: string): Promise<number> {
  const texts = await ciphertexts(100);
  return (await repeat(50, (n) => execFileSync('gpg', ['--homedir', home, '--batch', '-qd'], { input: texts[n] })))
    .medianMs;
}

export async function gpgAndGzipMs(home: string): Promise<number> {
  const env = { ...process.env, GNUPGHOME: home, FILE: (await largeFile()).path };
  return elapsedMs(() => execSync('gpg --batch -qd "$FILE" | gzip -d > /dev/null', { env }));
}

/** One small event, sealed and made durable in an otherwise empty journal. */
export async function durableAppendMs(folder: string): Promise<number> {
  const database = await openJournalDatabase(join(folder, `baseline-${process.pid}.sqlite`));
  const journal = new Journal(database, randomBytes(32), systemRandom);
  const { medianMs } = await repeat(1000, () => journal.append([{ type: 'SignedOut' }], 0));
  database.close();
  return medianMs;
}
