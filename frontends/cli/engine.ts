// How a command reaches the profile's engine, and lets go of it however the command ends.
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { TipdeskError } from '../../engine/channel/client.ts';
import { type Connected, connect } from '../../engine/channel/connect.ts';
import { messageOf } from '../../engine/errors.ts';
import type { Settings } from '../../engine/profile/config.ts';
import { decodeText } from '../../engine/profile/decode-text.ts';
import { defaultProfile } from '../../engine/profile/paths.ts';
import { onInterrupt } from './interrupt.ts';
import { ask } from './prompt.ts';
import { note } from './terminal.ts';

export interface GlobalOptions {
  readonly profile?: string;
  readonly keyPassphraseFile?: string;
  readonly set?: readonly string[];
  readonly qubes?: boolean;
}

const MAX_PASSPHRASE_PROMPTS = 6;

export const profileOf = (command: Command): string =>
  command.optsWithGlobals<GlobalOptions>().profile ?? defaultProfile();

/** What `--set` and `--no-qubes` say. */
export async function settingsOf(command: Command): Promise<Settings> {
  const { set = [], qubes } = command.optsWithGlobals<GlobalOptions>();
  const pairs = qubes === false ? [...set, 'qubes=false'] : set;
  return pairs.length > 0 ? (await import('../../engine/profile/setting-text.ts')).settingsFrom(pairs) : {};
}

function passphrasesIn(file: string | undefined): string[] {
  try {
    return file ? decodeText(readFileSync(file)).split(/\r?\n/).filter(Boolean) : [];
  } catch (error) {
    throw new TipdeskError('key-locked', `The key passphrase file could not be read: ${messageOf(error)}`);
  }
}

/** Returns a way to do work that may need key passphrases. It asks for them when it must, and remembers them. */
export function unlocker(command: Command) {
  const passphrases = passphrasesIn(command.optsWithGlobals<GlobalOptions>().keyPassphraseFile);
  return async <Value>(work: (passphrases: readonly string[]) => Promise<Value>): Promise<Value> => {
    for (let prompts = 0; ; prompts++) {
      try {
        return await work(passphrases);
      } catch (error) {
        if (!(error instanceof TipdeskError) || error.code !== 'key-locked') throw error;
        const canAsk = process.stdin.isTTY && prompts < MAX_PASSPHRASE_PROMPTS;
        if (canAsk) note(error.message);
        const [passphrase] = canAsk ? await ask([{ text: 'Key passphrase: ', secret: true }]) : [];
        if (!passphrase) {
          throw new TipdeskError('key-locked', `${error.message} Type it at a terminal, or use --key-passphrase-file.`);
        }
        passphrases.push(passphrase);
      }
    }
  };
}

export function connector(command: Command, resident = false): () => Promise<Connected> {
  const [profile, unlocked] = [profileOf(command), unlocker(command)];
  return () =>
    unlocked(async (passphrases) => connect({ profile, passphrases, resident, settings: await settingsOf(command) }));
}

export function withClient<Value>(client: Connected, work: (client: Connected) => Promise<Value>): Promise<Value> {
  return onInterrupt(
    () => client.close({ now: true }),
    () => work(client).finally(() => client.close()),
  );
}

export const withEngine = async <Value>(
  command: Command,
  work: (client: Connected) => Promise<Value>,
): Promise<Value> => withClient(await connector(command)(), work);
